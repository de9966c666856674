// The European Commission's validator on our own files.
import { readFileSync } from 'node:fs';
import { bytesSource, readCertificateFile, verifyPdf } from '@freesign/verifier';
import { dss, profileOfLevel } from '../support/dss.ts';
import { saved } from '../support/files.ts';
import { formPdf, simplePdf } from '../support/pdfs.ts';
import { useServer } from '../support/server.ts';
import { signBytes, signWithCommand } from '../support/signing.ts';

const server = useServer();

it('passes our files, and gives them the level that we do', async () => {
  const byCommand = async (...flags) =>
    (await signWithCommand(server, saved(simplePdf()), flags)).out;
  const once = (await signBytes(server, formPdf(), { target: { field: 'Tenant' } })).pdf;
  const cases = [
    [await byCommand(), ['PAdES-B-LT']],
    [await byCommand('--pkcs7'), ['PKCS7-LT']],
    [await byCommand('--cades', '--platform-seal'), ['PAdES-B-LT']],
    [saved((await signBytes(server, once)).pdf), ['PAdES-B-LT', 'PAdES-B-LT']],
  ];
  const verdicts = await dss(
    cases.map(([path]) => path),
    { roots: [server.caFile] },
  );
  const roots = readCertificateFile(readFileSync(server.caFile));
  for (const [i, [path, profiles]] of cases.entries()) {
    const theirs = verdicts[i].signatures;
    const ours = (await verifyPdf(bytesSource(readFileSync(path)), { roots })).signatures;
    expect(theirs.map(({ indication, errors }) => [indication, errors])).toEqual(
      profiles.map(() => ['TOTAL_PASSED', []]),
    );
    expect(theirs.map(({ level }) => profileOfLevel(level))).toEqual(profiles);
    expect(ours.map(({ profile }) => profile)).toEqual(profiles);
  }
});
