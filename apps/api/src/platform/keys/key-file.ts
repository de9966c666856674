import { createPrivateKey, randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import {
  decodeSavedText,
  FreeSignError,
  issueRoot,
  toPem,
  type Signer,
  type Subject,
} from '@freesign/crypto';
import * as z from 'zod';
import { localSigner, newKeyPem } from './local-signer.ts';

const HOUR = 3_600_000;
const ROOT_YEARS = 30;

const pem = z.string().startsWith('-----BEGIN ');
const ca = z.object({ key: pem, certificate: pem });
export type BuiltInCa = z.infer<typeof ca>;

/** The content of keys.json: the deployment's secret and its private keys. */
export const keyFileSchema = z.object({
  /** 2 where there are `later_cas`, which a reader of version 1 would drop as it writes. */
  version: z.literal([1, 2]),
  secret: z.string().regex(/^[a-f0-9]{64}$/),
  /** The CA of the first start. */
  ca,
  /** Those that replaced it, oldest first. The last one signs. */
  later_cas: z.array(ca).min(1).optional(),
  /** Oldest first. The last one signs. */
  issuer: z.array(pem).min(1),
  log: z.array(pem).min(1),
  /** Whether an event store has registered these keys. It travels with every copy of the file. */
  used: z.boolean().optional(),
});
export type KeyFile = z.infer<typeof keyFileSchema>;

export const keyFilePath = (dataDir: string): string => join(dataDir, 'keys.json');

export function yearsAfter(date: Date, years: number): Date {
  const later = new Date(date);
  later.setUTCFullYear(later.getUTCFullYear() + years);
  return later;
}

/** A self-signed CA certificate, as PEM. It starts an hour ago, for clocks that are behind. */
export async function newRootCertificate(subject: Subject, signer: Signer): Promise<string> {
  const from = new Date(Date.now() - HOUR);
  const der = await issueRoot(subject, signer, from, yearsAfter(from, ROOT_YEARS));
  return toPem('CERTIFICATE', der);
}

/** A new key with its self-signed certificate. */
export async function generateCa(serviceName: string): Promise<BuiltInCa> {
  const key = newKeyPem();
  // A common name may have 64 characters, and the rest of it takes 20.
  const shortName = [...serviceName].slice(0, 44).join('');
  // This tells apart two deployments of one name in a reader's list of trusted certificates.
  const suffix = randomBytes(4).toString('hex');
  const subject = { commonName: `${shortName} Signing CA ${suffix}`, organization: serviceName };
  const certificate = await newRootCertificate(subject, localSigner(createPrivateKey(key)));
  return { key, certificate };
}

/** New keys for a new deployment. Nothing is written. */
export async function generateKeyFile(serviceName: string): Promise<KeyFile> {
  return {
    version: 1,
    secret: randomBytes(32).toString('hex'),
    ca: await generateCa(serviceName),
    issuer: [newKeyPem()],
    log: [newKeyPem()],
  };
}

/** Undefined where there is no file. A damaged one is refused. */
export function readKeyFile(dataDir: string): KeyFile | undefined {
  const path = keyFilePath(dataDir);
  if (!existsSync(path)) return undefined;
  const bytes = readFileSync(path);
  try {
    return keyFileSchema.parse(JSON.parse(decodeSavedText(bytes, path)));
  } catch {
    throw new FreeSignError(
      'keys_invalid',
      `${path} is damaged, or from a newer FreeSign. Restore it from a backup.`,
    );
  }
}

/** The key file, which must be there. */
export function existingKeyFile(dataDir: string): KeyFile {
  const keys = readKeyFile(dataDir);
  if (keys) return keys;
  throw new FreeSignError('keys_missing', `There is no ${keyFilePath(dataDir)}. Check DATA_DIR.`);
}

/**
 * Writes the file durably, and whole or not at all. Unless it is to replace, a file that another
 * process wrote first is left as it is.
 */
export function writeKeyFile(dataDir: string, keys: KeyFile, { replace = false } = {}): void {
  const path = keyFilePath(dataDir);
  const draft = `${path}.${process.pid}`;
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  writeFileSync(draft, `${JSON.stringify(keys, null, 2)}\n`, { mode: 0o600, flush: true });
  try {
    if (replace) renameSync(draft, path);
    else linkSync(draft, path);
  } catch (error) {
    if (replace || !existsSync(path)) throw error;
  } finally {
    rmSync(draft, { force: true });
  }
  syncFolder(dirname(path));
}

/** A new name is durable only once its folder is. Windows cannot open a folder for that. */
function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  const folder = openSync(path, 'r');
  fsyncSync(folder);
  closeSync(folder);
}

/** Notes in the file that an event store has registered its keys. */
export function markAsUsed(dataDir: string): void {
  try {
    writeKeyFile(dataDir, { ...existingKeyFile(dataDir), used: true }, { replace: true });
  } catch {
    // The file may be mounted read-only.
  }
}
