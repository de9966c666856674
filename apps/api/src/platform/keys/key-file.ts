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
import { decodeSavedText, FreeSignError, issueRoot, toPem } from '@freesign/crypto';
import * as z from 'zod';
import { localSigner, newKeyPem } from './local-signer.ts';

const pem = z.string().startsWith('-----BEGIN ');

export const keyFileSchema = z.object({
  version: z.literal(1),
  secret: z.string().regex(/^[a-f0-9]{64}$/),
  ca: z.object({ key: pem, certificate: pem }),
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

export async function generateKeyFile(serviceName: string): Promise<KeyFile> {
  const key = newKeyPem();
  const from = new Date(Date.now() - 3_600_000);
  // The suffix tells apart two deployments of one name in a reader's list of trusted certificates.
  const subject = {
    commonName: `Signing CA ${randomBytes(4).toString('hex')}`,
    organization: serviceName,
  };
  subject.commonName = `${[...serviceName].slice(0, 44).join('')} ${subject.commonName}`;
  const certificate = toPem(
    'CERTIFICATE',
    await issueRoot(subject, localSigner(createPrivateKey(key)), from, yearsAfter(from, 30)),
  );
  const ca = { key, certificate };
  return {
    version: 1,
    secret: randomBytes(32).toString('hex'),
    ca,
    issuer: [newKeyPem()],
    log: [newKeyPem()],
  };
}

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

export function existingKeyFile(dataDir: string): KeyFile {
  const keys = readKeyFile(dataDir);
  if (!keys)
    throw new FreeSignError('keys_missing', `There is no ${keyFilePath(dataDir)}. Check DATA_DIR.`);
  return keys;
}

/** Whole or not at all, and durable. Unless it is to replace, a file that another process wrote first is left as it is. */
export function writeKeyFile(dataDir: string, keys: KeyFile, { replace = false } = {}): void {
  const path = keyFilePath(dataDir);
  const draft = `${path}.${process.pid}`;
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  writeFileSync(draft, `${JSON.stringify(keys, null, 2)}\n`, { mode: 0o600, flush: true });
  try {
    (replace ? renameSync : linkSync)(draft, path);
  } catch (error) {
    if (replace || !existsSync(path)) throw error;
  } finally {
    rmSync(draft, { force: true });
  }
  if (process.platform === 'win32') return;
  const folder = openSync(dirname(path), 'r');
  fsyncSync(folder);
  closeSync(folder);
}

export function markAsUsed(dataDir: string): void {
  try {
    writeKeyFile(dataDir, { ...existingKeyFile(dataDir), used: true }, { replace: true });
  } catch {
    // The file may be mounted read-only.
  }
}
