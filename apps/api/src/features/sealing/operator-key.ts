import { createPrivateKey } from 'node:crypto';
import {
  decodeSavedText,
  equalBytes,
  FreeSignError,
  messageOf,
  readCertificateFile,
  verifySignature,
  type Certificate,
  type RevocationList,
  type Signer,
} from '@freesign/crypto';
import { localSigner } from '../../platform/keys/local-signer.ts';
import { wrongSetting, type SettingsReader } from '../../platform/settings/reader.ts';
import { kmsSigner } from './kms-signer.ts';
import { judgeLists, readListFile } from './revocation-lists.ts';

/** A key that the operator brings, for the CA or for the platform seal. */
export interface OperatorKey {
  mode: 'local-pem' | 'pkcs12' | 'gcp-kms';
  signer: Signer;
  /** The key's own certificate, then those above it. */
  chain: [Certificate, ...Certificate[]];
  /** Revocation lists for that chain, which go into each signed file. */
  crls: RevocationList[];
}

export type Prefix = 'SIGNING_CA' | 'PREVIOUS_CA' | 'SEAL';

/** A place where a key can be kept, and the setting that names it. */
interface KeySource {
  mode: OperatorKey['mode'];
  setting: string;
}

interface CertificateSource {
  setting: string;
  file: Buffer | undefined;
}

/** The key and certificates that the settings with a prefix name, if they name any. */
export async function readOperatorKey(
  read: SettingsReader,
  prefix: Prefix,
): Promise<OperatorKey | undefined> {
  const given = certificateSource(read, prefix);
  const sources = keySources(prefix);
  const [source, second] = sources.filter(({ setting }) => read.text(setting));
  if (!source && !given.file) return undefined;
  if (!source || second) {
    const settings = sources.map(({ setting }) => setting).join(', ');
    throw wrongSetting(settings, 'name the key: set exactly one of them.');
  }

  const passphrase = read.text(`${prefix}_KEY_PASSWORD`) ?? '';
  const { signer, bundled } = await blaming(source.setting, () =>
    openKey(read, source, passphrase),
  );
  const { file } = given;
  const certificates = withoutTwins(
    file ? await blaming(given.setting, () => readCertificateFile(file)) : bundled,
  );

  const own = certificateOf(signer, certificates, source, given);
  // The previous CA signs only revocation lists, so its certificate may have ended.
  const today = new Date();
  const holder = file ? given.setting : source.setting;
  if (prefix !== 'PREVIOUS_CA' && (own.notAfter < today || own.notBefore > today)) {
    throw wrongSetting(holder, 'names a certificate that is not valid today.');
  }
  const chain = await chainFrom(own, certificates);
  const stranger = certificates.find((each) => !chain.includes(each));
  if (stranger) {
    const fault = `holds a certificate that is not in the key's chain: "${stranger.name}".`;
    throw wrongSetting(holder, fault);
  }
  return { mode: source.mode, signer, chain, crls: await readCrls(read, prefix, chain) };
}

/** Exporting a key "with its full chain" often puts its own certificate in a second time. */
function withoutTwins(certificates: Certificate[]): Certificate[] {
  return certificates.filter(
    ({ der }, index) => certificates.findIndex((each) => equalBytes(each.der, der)) === index,
  );
}

function keySources(prefix: Prefix): KeySource[] {
  return [
    { mode: 'local-pem', setting: `${prefix}_KEY_FILE` },
    { mode: 'pkcs12', setting: `${prefix}_PKCS12_FILE` },
    { mode: 'gcp-kms', setting: `${prefix}_KMS_KEY` },
  ];
}

function certificateSource(read: SettingsReader, prefix: Prefix): CertificateSource {
  const inline = `${prefix}_CERT_DER_BASE64`;
  if (read.text(inline)) return { setting: inline, file: read.base64(inline) };
  const setting = `${prefix}_CERT_FILE`;
  return { setting, file: read.file(setting) };
}

/** Runs `open`, and turns its failure into a message that names the setting at fault. */
async function blaming<Result>(
  setting: string,
  open: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await open();
  } catch (error) {
    if (error instanceof FreeSignError && error.code === 'invalid_setting') throw error;
    throw wrongSetting(setting, `cannot be used: ${messageOf(error)}`);
  }
}

/** The key, and the certificates that came in one file with it. */
async function openKey(
  read: SettingsReader,
  { mode, setting }: KeySource,
  passphrase: string,
): Promise<{ signer: Signer; bundled: Certificate[] }> {
  if (mode === 'gcp-kms') return { signer: await kmsSigner(read, setting), bundled: [] };
  const file = read.file(setting);
  if (!file) throw wrongSetting(setting, 'must name a file.');
  if (mode === 'local-pem') {
    const key = createPrivateKey({ key: decodeSavedText(file, 'It'), passphrase });
    return { signer: localSigner(key), bundled: [] };
  }
  // Loaded on demand, with its ciphers: most deployments do without it.
  const { openPkcs12 } = await import('./pkcs12-file.ts');
  const { key, certificates } = openPkcs12(file, passphrase);
  return { signer: localSigner(key), bundled: certificates };
}

/** The signer's own certificate. */
function certificateOf(
  signer: Signer,
  certificates: Certificate[],
  source: KeySource,
  given: CertificateSource,
): Certificate {
  if (certificates.length === 0) {
    throw wrongSetting(given.setting, `must be set, to the certificate of ${source.setting}.`);
  }
  const own = certificates.find(({ spki }) => equalBytes(spki, signer.spki));
  if (!own) {
    const place = given.file ? given.setting : 'it';
    throw wrongSetting(
      source.setting,
      `names a key that does not match the certificate in ${place}.`,
    );
  }
  return own;
}

/** A certificate, then its issuer among the candidates, and so on upwards. */
export async function chainFrom(
  certificate: Certificate,
  candidates: Certificate[],
): Promise<OperatorKey['chain']> {
  const others = candidates.filter((each) => each !== certificate);
  for (const issuer of others) {
    const { holds } = await verifySignature(issuer.spki, certificate);
    if (holds) return [certificate, ...(await chainFrom(issuer, others))];
  }
  return [certificate];
}

/** The setting from which a key's revocation lists come. */
export function crlSettingOf(read: SettingsReader, prefix: Prefix): string {
  return read.text(`${prefix}_CRL_FILE`) ? `${prefix}_CRL_FILE` : `${prefix}_CRL_DER_BASE64`;
}

async function readCrls(
  read: SettingsReader,
  prefix: Prefix,
  chain: Certificate[],
): Promise<RevocationList[]> {
  const setting = crlSettingOf(read, prefix);
  const file = setting.endsWith('_FILE') ? read.file(setting) : read.base64(setting);
  if (!file) return [];
  const lists = await blaming(setting, () => readListFile(file));
  // The previous CA signs nothing new, and may have been replaced for that very reason.
  if (prefix === 'PREVIOUS_CA') return lists;
  const { own, revocation } = await blaming(setting, () => judgeLists(lists, chain));
  if (revocation) {
    throw wrongSetting(setting, `shows that ${revocation} Replace the key and its certificate.`);
  }
  return own;
}
