import { createPrivateKey } from 'node:crypto';
import { issueRoot, sha256Hex, toPem } from '@freesign/crypto';
import { finding } from '../../../../../test/support/doctor.ts';
import { saved } from '../../../../../test/support/files.ts';
import { generateKeyFile } from '../../platform/keys/key-file.ts';
import { localSigner, newKeyPem } from '../../platform/keys/local-signer.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { probeCertificates } from './probe-certificates.ts';

const inDays = (days) => new Date(Date.now() + days * 86_400_000);

async function caFor(daysLeft) {
  const key = newKeyPem();
  const signer = localSigner(createPrivateKey(key));
  const der = await issueRoot({ commonName: 'Trial' }, signer, inDays(-300), inDays(daysLeft));
  return { key, certificate: toPem('CERTIFICATE', der), sha256: sha256Hex(der) };
}

it.each([
  [1000, false, finding('ok', '', /^"Trial" expires on/)],
  [30, false, finding('warn', '', /expires on/, /ca replace/)],
  [-1, false, finding('fail', '', /expired on/, /ca replace/)],
  [1000, true, finding('fail', '', /withdrawn/)],
])(
  'judges a built-in CA with %i days left (withdrawn: %s)',
  async (days, isWithdrawn, expected) => {
    const ca = await caFor(days);
    const file = { ...(await generateKeyFile('Trial')), later_cas: [ca] };
    const withdrawn = isWithdrawn ? [ca.sha256] : [];
    expect(await probeCertificates(new Settings({}), file, withdrawn)).toEqual([expected]);
  },
);

it("judges the operator's own certificates before the first start", async () => {
  const { key, certificate } = await caFor(30);
  const settings = new Settings({
    SIGNING_CA_KEY_FILE: saved(key),
    SIGNING_CA_CERT_FILE: saved(certificate),
    SEAL_KEY_FILE: saved(key),
    SEAL_CERT_FILE: saved(certificate),
  });
  expect(await probeCertificates(settings, undefined)).toEqual([
    finding('warn', 'SIGNING_CA_CERT_FILE', /nobody can sign/),
    finding('warn', 'SEAL_CERT_FILE', /no platform seal/),
  ]);
  expect(await probeCertificates(new Settings({}), undefined)).toEqual([]);
});
