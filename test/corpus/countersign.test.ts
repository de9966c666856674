import { bytesSource, verifyPdf } from '@freesign/verifier';
import { readFileSync } from 'node:fs';
import { manifest, sampled, saved } from '../support/files.ts';
import { pdfsig, pyHanko } from '../support/judges.ts';
import { useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const server = useServer();
const LEVELS = ['NONE', 'LTA_UPDATES', 'FORM_FILLING', 'ANNOTATIONS', 'OTHER', null, undefined];

const REFUSALS = {
  'pyhanko-certified-p1.pdf': 'pdf_certified_no_changes',
  'adobe-certified-p1-sha1.pdf': 'pdf_certified_no_changes',
  'itext-certified-p1-dss-added.pdf': 'pdf_certified_no_changes',
  // The signature fields of these two have a /Lock with /P 1.
  'acrobat-pro-sha1-timestamp.pdf': 'pdf_certified_no_changes',
  'brazil-pbad-plus-docusign.pdf': 'pdf_certified_no_changes',
  'oracle-encrypted-rc4.pdf': 'pdf_signing_forbidden',
  'hexapdf-byterange-past-eof.pdf': 'pdf_damaged',
};

it.each(sampled(manifest('signed')))(
  'adds a signature to $file without harm, or says why not',
  async (file) => {
    const { path, password } = file;
    const result = await signBytes(server, readFileSync(path), { password }).catch(
      (error) => error,
    );
    if (REFUSALS[file.file]) return expect(result.code).toBe(REFUSALS[file.file]);
    if (result.code === 'pdf_damaged') return expect(file.verdict).toBe('invalid');
    if (!result.pdf) throw result;

    const [was, is] = await Promise.all(
      [readFileSync(path), result.pdf].map((bytes) => verifyPdf(bytesSource(bytes), { password })),
    );
    expect([
      is.verdict,
      is.signatures.find(({ envelope_id }) => envelope_id).checks.evidence.state,
    ]).toEqual([was.verdict, 'ok']);

    const out = saved(result.pdf);
    const [before, after] = await pyHanko(
      server.caFile,
      { path, password },
      { path: out, password },
    );
    expect((await pdfsig(out, password)).at(-1)).toBe('Signature is Valid.');
    if (before[0]?.error && !before[0].field) return;
    expect(after.at(-1)).toMatchObject({ intact: true, valid: true });
    // pyHanko takes the untouched, older appearance of a field that our signature locks for a change.
    if (file.file !== 'fieldmdp-lock-b-lt.pdf') expect(after.at(-1).changes).toBe('LTA_UPDATES');
    before.forEach(({ intact, valid, changes, allowed }, i) => {
      const tolerable = LEVELS.slice(0, Math.max(2, LEVELS.indexOf(changes)) + 1);
      expect({ ...after[i], isTolerable: tolerable.includes(after[i].changes) }).toMatchObject({
        isTolerable: true,
        ...(intact && { intact, valid }),
        ...(allowed && { allowed }),
      });
    });
  },
);
