import { readFileSync } from 'node:fs';
import { bytesSource, readCertificateFile, verifyPdf } from '@freesign/verifier';
import { newFolder, saved } from '../../../../../test/support/files.ts';
import { newAuthority } from '../../../../../test/support/forgery.ts';
import { KEY_NAME, startKms } from '../../../../../test/support/kms.ts';
import { simplePdf } from '../../../../../test/support/pdfs.ts';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { freesign, startServer } from '../../../../../test/support/server.ts';
import { signBytes } from '../../../../../test/support/signing.ts';

async function serverWithKms(kind) {
  const kms = await startKms(kind);
  const settings = { KMS_EMULATOR: kms.emulator, SIGNING_CA_KMS_KEY: KEY_NAME };
  const certificate = saved(
    (await freesign(['ca-certificate', '--name', 'KMS CA'], settings)).stdout,
  );
  return {
    kms,
    server: await startServer({
      ...settings,
      SIGNING_CA_CERT_FILE: certificate,
      SEAL_KMS_KEY: KEY_NAME,
      SEAL_CERT_FILE: certificate,
    }),
  };
}

it.each(['rsa', 'ec'])('signs and seals with a %s key in KMS', async (kind) => {
  const { server } = await serverWithKms(kind);
  const { pdf, seal } = await signBytes(server, simplePdf());
  expect(seal.seal_ca_mode).toBe('gcp-kms');
  const roots = readCertificateFile(readFileSync(server.caFile));
  expect((await verifyPdf(bytesSource(pdf), { roots })).signatures).toMatchObject([
    { trusted: true, issuer: 'KMS CA', profile: 'PAdES-B-LT' },
  ]);
  const sealed = await signBytes(server, simplePdf(), { variant: 'freesign_verified_seal' });
  expect([
    sealed.seal.seal_signer_mode,
    (await verifyPdf(bytesSource(sealed.pdf))).verdict,
  ]).toEqual(['gcp-kms', 'valid']);
});

it('seals nothing while KMS fails, hangs or lies, and does not start on a wrong key', async () => {
  const { kms, server } = await serverWithKms('ec');
  const envelope = await Envelope.after('sign', server);
  const forged = Buffer.from('3006020101020101', 'hex');
  const faults = [
    () => undefined,
    () => 'hang',
    (answer) => ({ ...answer, verifiedDigestCrc32c: false }),
    (answer) => ({ ...answer, signatureCrc32c: { value: 1 } }),
    (answer) => ({ ...answer, name: 'other' }),
    async (answer) => ({
      ...answer,
      signature: forged,
      signatureCrc32c: await kms.checksum(forged),
    }),
  ];
  for (kms.spoil of faults) expect(await outcome(envelope.seal())).toBe('503 ca_unavailable');
  expect(server.run.stderr).toMatch(/SIGNING_CA_KMS_KEY: Cloud KMS failed: .* Check that the key/);
  expect(await outcome((await Envelope.after('create', server)).otp())).toBe('503 ca_unavailable');
  kms.spoil = (answer) => answer;
  expect((await envelope.seal()).body.idempotent).toBe(false);

  const refusal = async (changes) =>
    (await freesign(['serve'], { ...server.settings, DATA_DIR: newFolder(), ...changes })).stderr;
  expect(await refusal({ SIGNING_CA_CERT_FILE: saved((await newAuthority()).root.der) })).toMatch(
    /SIGNING_CA_KMS_KEY .* does not match the certificate/,
  );
  expect(await refusal({ SIGNING_CA_KMS_KEY: KEY_NAME.replace(/1$/, '2') })).toMatch(
    /SIGNING_CA_KMS_KEY .*No such key/,
  );
});
