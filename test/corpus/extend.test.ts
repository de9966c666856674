// Renewing other vendors' files. No issuer is asked, so each keeps the data that it came with.
import { readFileSync } from 'node:fs';
import { Api, extendPdf } from '@freesign/client';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import { manifest, sampled, saved } from '../support/files.ts';
import { pyHanko } from '../support/judges.ts';
import { useServer } from '../support/server.ts';

const server = useServer();

const REFUSALS = { 'oracle-encrypted-rc4.pdf': 'pdf_signing_forbidden' };

/** pyHanko reports a change to a locked field in one, and a reused object number in the other. */
const SUSPECT_TO_PYHANKO = ['brazil-pbad-plus-docusign.pdf', 'dss-certified-p3.pdf'];

/** Each of these takes longer than a dozen others. */
const SLOW = ['dss-25-signatures.pdf', 'form-filled-after-signing.pdf'];
const FILES = sampled(manifest('signed').filter(({ file }) => !SLOW.includes(file)));

it.each(FILES)('renews $file without harm, or says why not', async (file) => {
  const { path, password } = file;
  const bytes = readFileSync(path);
  const was = await verifyPdf(bytesSource(bytes), { password });
  const renewal = extendPdf(new Api(server.url), bytesSource(bytes), { password });
  const refusal = was.verdict === 'unsigned' ? 'pdf_not_signed' : 'pdf_not_valid';
  const code = was.verdict === 'valid' ? REFUSALS[file.file] : refusal;
  if (code) return expect(renewal).rejects.toMatchObject({ code });

  const { tail, report, missing } = await renewal;
  const isBelowArchive = report.signatures.some(
    ({ profile, issuer, signer_name }) => profile.endsWith('-T') && issuer !== signer_name,
  );
  if (isBelowArchive) expect(missing).not.toEqual([]);

  // Where revocation data is required, pyHanko cannot judge an original that has none.
  const [before, after] = await pyHanko(
    server.caFile,
    { path, password, revocation: 'soft-fail' },
    { path: saved(Buffer.concat([bytes, tail])), password },
  );
  if (before[0]?.error && !before[0].field) return;
  expect(after.at(-1)).toMatchObject({ intact: true, valid: true, trusted: true });
  if (SUSPECT_TO_PYHANKO.includes(file.file)) return;
  const standing = ({ intact, valid, allowed }) => ({ intact, valid, allowed });
  expect(after.slice(0, -1).map(standing)).toEqual(before.map(standing));
});
