import { createPrivateKey } from 'node:crypto';
import {
  decodeSavedText,
  equalBytes,
  messageOf,
  pemBlocks,
  readCertificateFile,
  readPkcs12,
  toLatin1,
  verifySignature,
  type Certificate,
  type Signer,
} from '@freesign/crypto';
import { localSigner } from '../../platform/keys/local-signer.ts';
import { wrongSetting, type SettingsReader } from '../../platform/settings/reader.ts';
import { kmsSigner } from './kms-signer.ts';

export interface OperatorKey {
  mode: 'local-pem' | 'pkcs12' | 'gcp-kms';
  signer: Signer;
  /** The key's own certificate, then those above it. */
  chain: [Certificate, ...Certificate[]];
  /** Revocation lists for that chain, which go into each signed file. */
  crls: Uint8Array[];
}

const SOURCES = { 'local-pem': 'KEY_FILE', pkcs12: 'PKCS12_FILE', 'gcp-kms': 'KMS_KEY' } as const;

async function blaming<Result>(
  setting: string,
  open: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await open();
  } catch (error) {
    throw (error as { code?: string }).code === 'invalid_setting'
      ? error
      : wrongSetting(setting, `cannot be used: ${messageOf(error)}`);
  }
}

async function openKey(
  read: SettingsReader,
  mode: OperatorKey['mode'],
  setting: string,
  passphrase = '',
): Promise<{ signer: Signer; certificates?: Certificate[] }> {
  if (mode === 'gcp-kms') return { signer: await kmsSigner(read, setting) };
  const file = read.file(setting)!;
  if (mode === 'local-pem')
    return {
      signer: localSigner(createPrivateKey({ key: decodeSavedText(file, 'It'), passphrase })),
    };
  const { key, certificates } = await readPkcs12(file, passphrase);
  return {
    signer: localSigner(
      createPrivateKey({ key: Buffer.from(key), format: 'der', type: 'pkcs8', passphrase }),
    ),
    certificates,
  };
}

/** The key and certificates that the settings with a prefix name, if they name any. */
export async function readOperatorKey(
  read: SettingsReader,
  prefix: 'SIGNING_CA' | 'SEAL',
): Promise<OperatorKey | undefined> {
  const [chosen, second] = Object.entries(SOURCES).filter(([, suffix]) =>
    read.text(`${prefix}_${suffix}`),
  );
  const certificateSetting = `${prefix}_${read.text(`${prefix}_CERT_DER_BASE64`) ? 'CERT_DER_BASE64' : 'CERT_FILE'}`;
  const certificateFile = certificateSetting.endsWith('FILE')
    ? read.file(certificateSetting)
    : read.base64(certificateSetting);
  if (!chosen && !certificateFile) return undefined;
  if (!chosen || second)
    throw wrongSetting(
      Object.values(SOURCES)
        .map((suffix) => `${prefix}_${suffix}`)
        .join(', '),
      'name the key: set exactly one of them.',
    );

  const [mode, setting] = [chosen[0] as OperatorKey['mode'], `${prefix}_${chosen[1]}`];
  const { signer, certificates: bundled = [] } = await blaming(setting, () =>
    openKey(read, mode, setting, read.text(`${prefix}_KEY_PASSWORD`)),
  );
  const certificates = certificateFile
    ? await blaming(certificateSetting, () => readCertificateFile(certificateFile))
    : bundled;
  if (certificates.length === 0)
    throw wrongSetting(certificateSetting, `must be set, to the certificate of ${setting}.`);
  const own = certificates.find(({ spki }) => equalBytes(spki, signer.spki));
  if (!own)
    throw wrongSetting(
      setting,
      `names a key that does not match the certificate in ${certificateFile ? certificateSetting : 'it'}.`,
    );
  if (own.notAfter < new Date() || own.notBefore > new Date())
    throw wrongSetting(certificateSetting, 'names a certificate that is not valid today.');

  const chain: OperatorKey['chain'] = [own];
  const issuerOf = async (subject: Certificate): Promise<Certificate | undefined> => {
    for (const each of certificates) {
      if (!chain.includes(each) && (await verifySignature(each.spki, subject)).holds) return each;
    }
    return undefined;
  };
  for (let issuer = await issuerOf(own); issuer; issuer = await issuerOf(issuer))
    chain.push(issuer);
  if (chain.length < certificates.length)
    throw wrongSetting(certificateSetting, "holds a certificate that is not in the key's chain.");

  const crlFile = read.file(`${prefix}_CRL_FILE`) ?? read.base64(`${prefix}_CRL_DER_BASE64`);
  const crls = !crlFile
    ? []
    : crlFile[0] === 0x30
      ? [crlFile]
      : pemBlocks(toLatin1(crlFile), 'X509 CRL');
  if (crlFile && crls.length === 0)
    throw wrongSetting(
      `${prefix}_CRL_FILE`,
      'holds no revocation list, neither as PEM nor as DER.',
    );
  return { mode, signer, chain, crls };
}
