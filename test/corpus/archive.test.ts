import { Api, extendPdf } from '@freesign/client';
import { bytesSource, openSignable, readForm } from '@freesign/pdf';
import { readFileSync } from 'node:fs';
import { JVM } from '../support/dss.ts';
import { manifest, saved } from '../support/files.ts';
import { tool } from '../support/judges.ts';
import { useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const server = useServer();

/** For each file, the rules of its claimed level of PDF/A that veraPDF finds broken. */
async function brokenRules(paths) {
  const { stdout } = await tool('java', [
    ...JVM,
    '-cp',
    '.tools/verapdf/*',
    'org.verapdf.apps.GreenfieldCliWrapper',
    '--format',
    'json',
    ...paths,
  ]);
  const { jobs } = JSON.parse(stdout).report;
  return paths.map((path) => {
    const [{ profileName, details }] = [
      jobs.find(({ itemDetails }) => itemDetails.name === path).validationResult,
    ].flat();
    return {
      profileName,
      rules: details.ruleSummaries
        .map(({ clause, testNumber, description }) => `${clause}-${testNumber} ${description}`)
        .sort(),
    };
  });
}

it('keeps PDF/A files PDF/A, through additions, two signatures and a renewal, in any script and with a transparent image', async () => {
  const files = [
    ...manifest('unsigned'),
    ...manifest('signed').filter(({ verdict }) => verdict === 'valid'),
  ].filter(({ traits }) => traits.some((trait) => trait.startsWith('pdfa')));
  const mark = {
    kind: 'image',
    picture: { width: 2, height: 1, rgba: Uint8Array.of(0, 0, 200, 255, 0, 0, 0, 0) },
  };
  const signed = [];
  for (const { path } of files) {
    const bytes = readFileSync(path);
    const { canAdd } = await readForm(await openSignable(bytesSource(bytes)));
    const additions = (canAdd ? ['text', 'date', 'tick', 'initials'] : []).map((kind, i) => ({
      kind,
      text: 'Zoë',
      placement: { page: 1, x: 0.05 + i * 0.2, y: 0.01, width: 0.18, height: 0.03 },
    }));
    const once = await signBytes(server, bytes, { name: 'Zoë 测试 اسم', additions });
    const { pdf } = await signBytes(server, once.pdf, { mark });
    const { tail } = await extendPdf(new Api(server.url), bytesSource(pdf));
    signed.push(saved(Buffer.concat([pdf, tail])));
  }
  const results = await brokenRules([...files.map(({ path }) => path), ...signed]);
  const before = results.slice(0, files.length);
  expect(before.filter(({ rules }) => rules.length === 0).length).toBeGreaterThanOrEqual(3);
  expect(results.slice(files.length)).toEqual(before);
});
