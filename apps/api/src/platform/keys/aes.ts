import { createCipheriv, createDecipheriv, type CipherKey } from 'node:crypto';
import { freshBytes } from './fresh-bytes.ts';
import { unpack } from './packing.ts';

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;
/** Marks a packed text, and is authenticated with it. Base64 has no dot. */
const PACKED = 'p.';

/** AES-256-GCM: IV, ciphertext and tag, in base64. It opens only with the same `context`. */
export function encryptText(key: CipherKey, context: string, text: string | Buffer): string {
  const iv = freshBytes(IV_BYTES);
  const cipher = createCipheriv(CIPHER, key, iv);
  cipher.setAAD(Buffer.from(context));
  const ciphertext = [cipher.update(text), cipher.final()];
  return Buffer.concat([iv, ...ciphertext, cipher.getAuthTag()]).toString('base64');
}

/** As `encryptText`, for a text that `packing.ts` has made small. */
export function encryptPacked(key: CipherKey, context: string, packed: Buffer): string {
  return PACKED + encryptText(key, PACKED + context, packed);
}

/** Opens either form. Throws where the text was changed, or the key or the context is another. */
export function decryptText(key: CipherKey, context: string, encrypted: string): string {
  if (!encrypted.startsWith(PACKED)) return decrypt(key, context, encrypted).toString();
  return unpack(decrypt(key, PACKED + context, encrypted.slice(PACKED.length)));
}

function decrypt(key: CipherKey, context: string, encrypted: string): Buffer {
  const bytes = Buffer.from(encrypted, 'base64');
  const iv = bytes.subarray(0, IV_BYTES);
  const decipher = createDecipheriv(CIPHER, key, iv, { authTagLength: TAG_BYTES });
  decipher.setAAD(Buffer.from(context));
  decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
  const text = decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES));
  // In this mode it adds no bytes, and checks the tag.
  decipher.final();
  return text;
}
