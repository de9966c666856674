import { createDecipheriv, createPrivateKey, pbkdf2Sync, type KeyObject } from 'node:crypto';
import {
  FreeSignError,
  readPkcs12,
  toLatin1,
  type Certificate,
  type PasswordEncryption,
} from '@freesign/crypto';
import forge from 'node-forge';

interface Cipher {
  name: string;
  /** Only for those that are read. */
  keyBytes?: number;
}

/** Windows exports with 3DES by default, and macOS and OpenSSL 1 with RC2 and 3DES. */
const CIPHERS: Record<string, Cipher> = {
  '1.2.840.113549.1.12.1.1': { name: 'RC4' },
  '1.2.840.113549.1.12.1.2': { name: 'RC4' },
  '1.2.840.113549.1.12.1.3': { name: 'des-ede3-cbc', keyBytes: 24 },
  '1.2.840.113549.1.12.1.4': { name: 'des-ede-cbc', keyBytes: 16 },
  '1.2.840.113549.1.12.1.5': { name: 'RC2', keyBytes: 16 },
  '1.2.840.113549.1.12.1.6': { name: 'RC2', keyBytes: 5 },
  '1.2.840.113549.1.5.3': { name: 'DES' },
  '1.2.840.113549.1.5.10': { name: 'DES' },
  '1.2.840.113549.3.2': { name: 'RC2 under PBES2' },
  '1.2.840.113549.3.7': { name: 'des-ede3-cbc', keyBytes: 24 },
  '2.16.840.1.101.3.4.1.2': { name: 'aes-128-cbc', keyBytes: 16 },
  '2.16.840.1.101.3.4.1.22': { name: 'aes-192-cbc', keyBytes: 24 },
  '2.16.840.1.101.3.4.1.42': { name: 'aes-256-cbc', keyBytes: 32 },
};

const HMACS: Record<string, string> = {
  '1.2.840.113549.2.7': 'sha1',
  '1.2.840.113549.2.8': 'sha224',
  '1.2.840.113549.2.9': 'sha256',
  '1.2.840.113549.2.10': 'sha384',
  '1.2.840.113549.2.11': 'sha512',
};

/** What RFC 7292's derivation is asked for. */
const MATERIAL = { key: 1, iv: 2 };

/** The key in a PKCS#12 file, and the certificates that came with it. */
export function openPkcs12(
  file: Uint8Array,
  password: string,
): { key: KeyObject; certificates: Certificate[] } {
  const { key, certificates } = readPkcs12(file, (encryption, ciphertext) =>
    decrypt(encryption, ciphertext, password),
  );
  return {
    key: createPrivateKey({ key: Buffer.from(key), format: 'der', type: 'pkcs8' }),
    certificates,
  };
}

function unsupported(name: string): FreeSignError {
  return new FreeSignError(
    'invalid_pkcs12',
    `It is encrypted with ${name}, which cannot be read. Export it again with AES.`,
  );
}

function decrypt(encryption: PasswordEncryption, ciphertext: Uint8Array, password: string): Buffer {
  const { cipher, salt, iterations, pbes2 } = encryption;
  const { name, keyBytes } = CIPHERS[cipher] ?? { name: `the cipher ${cipher}` };
  if (!keyBytes) throw unsupported(name);
  if (pbes2) {
    const hash = HMACS[pbes2.hmac];
    if (!hash) throw unsupported(`the key derivation ${pbes2.hmac}`);
    const key = pbkdf2Sync(password, salt, iterations, keyBytes, hash);
    return decipher(name, key, pbes2.iv, ciphertext);
  }
  const derive = (material: number, length: number): Buffer =>
    fromForge(forge.pkcs12.generateKey(password, toForge(salt), material, iterations, length));
  return decipher(name, derive(MATERIAL.key, keyBytes), derive(MATERIAL.iv, 8), ciphertext);
}

function decipher(name: string, key: Buffer, iv: Uint8Array, ciphertext: Uint8Array): Buffer {
  if (name !== 'RC2') {
    const cipher = createDecipheriv(name, key, iv);
    return Buffer.concat([cipher.update(ciphertext), cipher.final()]);
  }
  // Node has RC2 only where it was started with OpenSSL's legacy provider.
  const cipher = forge.rc2.createDecryptionCipher(toForge(key), key.length * 8);
  cipher.start(toForge(iv));
  cipher.update(toForge(ciphertext));
  if (!cipher.finish()) throw new Error('The padding is wrong.');
  return fromForge(cipher.output);
}

const toForge = (bytes: Uint8Array): forge.util.ByteBuffer =>
  forge.util.createBuffer(toLatin1(bytes));

const fromForge = (buffer: forge.util.ByteBuffer): Buffer =>
  Buffer.from(buffer.getBytes(), 'latin1');
