import { saved } from '../support/files.ts';
import { differences } from './support/answers.ts';
import { mustRun, verdictOf } from './support/deployment.ts';
import { readJsonRecord, readRecord, RELEASES } from './support/records.ts';

/**
 * Release 58b6b7d called its adbe.pkcs7.detached signatures PAdES, which the EU's validator does
 * not. Their level must stay, under its right name.
 */
function withLevelsRenamed(verdict, file) {
  if (!file.includes('/adbe.pkcs7.detached')) return verdict;
  return JSON.parse(JSON.stringify(verdict).replaceAll('"profile":"PAdES-B-', '"profile":"PKCS7-'));
}

describe.each(RELEASES)('the files that release %s signed', (release) => {
  const pathOf = (name) =>
    saved(readRecord(release, `deployment/${name}`), name.replace('.gz', ''));

  it.each(readJsonRecord(release, 'deployment/verdicts.json'))(
    'get the same verdict: $parameters',
    async ({ parameters, time, verdict }) => {
      const expected = withLevelsRenamed(
        verdict,
        readRecord(release, `deployment/${parameters[0]}`),
      );
      expect(differences(expected, await verdictOf(parameters, time, pathOf), 'verify')).toEqual(
        [],
      );
    },
  );

  it('give an audit certificate', async () => {
    expect(await mustRun(['certificate', pathOf('request.bundle.json.gz')])).toContain('.pdf');
  });
});
