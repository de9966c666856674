// The command's build gives age-encryption this in place of @noble/ciphers/chacha.js. It is the
// same cipher from Node's OpenSSL, which is many times faster than JavaScript on a large file.
import { createCipheriv, createDecipheriv } from 'node:crypto';

const TAG_LENGTH = 16;
const OPTIONS = { authTagLength: TAG_LENGTH };

/** The tag follows the ciphertext. `decrypt` throws where it does not fit. */
export function chacha20poly1305(
  key: Uint8Array,
  nonce: Uint8Array,
): Record<'encrypt' | 'decrypt', (bytes: Uint8Array) => Uint8Array> {
  return {
    encrypt(plain) {
      const cipher = createCipheriv('chacha20-poly1305', key, nonce, OPTIONS);
      return Buffer.concat([cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
    },
    decrypt(encrypted) {
      const decipher = createDecipheriv('chacha20-poly1305', key, nonce, OPTIONS);
      decipher.setAuthTag(encrypted.subarray(-TAG_LENGTH));
      const plain = decipher.update(encrypted.subarray(0, -TAG_LENGTH));
      decipher.final();
      return plain;
    },
  };
}
