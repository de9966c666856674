import { saved } from '../support/files.ts';
import { differences } from './support/answers.ts';
import { mustRun, verdictOf } from './support/deployment.ts';
import { readJsonRecord, readRecord, RELEASES } from './support/records.ts';

describe.each(RELEASES)('the files that release %s signed', (release) => {
  const pathOf = (name) =>
    saved(readRecord(release, `deployment/${name}`), name.replace('.gz', ''));

  it.each(readJsonRecord(release, 'deployment/verdicts.json'))(
    'get the same verdict: $parameters',
    async ({ parameters, time, verdict }) => {
      expect(differences(verdict, await verdictOf(parameters, time, pathOf), 'verify')).toEqual([]);
    },
  );

  it('give an audit certificate', async () => {
    expect(await mustRun(['certificate', pathOf('request.bundle.json.gz')])).toContain('.pdf');
  });
});
