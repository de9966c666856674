import { readFileSync } from 'node:fs';
import { manifest, saved } from '../support/files.ts';
import { pdfsig, pyHanko } from '../support/judges.ts';
import { useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const server = useServer();
const LEVELS = ['NONE', 'LTA_UPDATES', 'FORM_FILLING', 'ANNOTATIONS', 'OTHER', null, undefined];

function refusalOf({ traits }) {
  if (traits.includes('docmdp-p1')) return 'pdf_certified_no_changes';
  return traits.includes('permissions-forbid-form-filling') ? 'pdf_signing_forbidden' : undefined;
}

it.concurrent.each(manifest('signed'))('adds a signature to $file without harm, or says why not', async (file) => {
  const { path, password } = file;
  const result = await signBytes(server, readFileSync(path), { password }).catch((error) => error);
  if (refusalOf(file)) return expect(result.code).toBe(refusalOf(file));
  if (result.code === 'pdf_damaged') return expect(file.verdict).toBe('invalid');
  if (!result.pdf) throw result;

  const out = saved(result.pdf);
  const [before, after] = await pyHanko(server.caFile, { path, password }, { path: out, password });
  expect((await pdfsig(out, password)).at(-1)).toBe('Signature is Valid.');
  if (before[0]?.error && !before[0].field) return;
  expect(after.at(-1)).toMatchObject({ intact: true, valid: true, changes: 'LTA_UPDATES' });
  before.forEach(({ intact, valid, changes, allowed }, i) => {
    const tolerable = LEVELS.slice(0, Math.max(2, LEVELS.indexOf(changes)) + 1);
    expect({ ...after[i], isTolerable: tolerable.includes(after[i].changes) }).toMatchObject({
      isTolerable: true,
      ...(intact && { intact, valid }),
      ...(allowed && { allowed }),
    });
  });
});
