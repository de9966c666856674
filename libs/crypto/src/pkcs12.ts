// RFC 7292. Only the structure is read here: its ciphers are not all in WebCrypto.
import { childrenOf, contentOf, octetsOf, oidOf, rawOf, readBer, type Asn1 } from './asn1.ts';
import { concat, toHex } from './bytes.ts';
import { readCertificate, type Certificate } from './certificate.ts';
import { FreeSignError, parsing } from './errors.ts';

const ENCRYPTED_DATA = '1.2.840.113549.1.7.6';
const PBES2 = '1.2.840.113549.1.5.13';
const PBKDF2 = '1.2.840.113549.1.5.12';
const HMAC_SHA1 = '1.2.840.113549.2.7';
const PLAIN_KEY_BAG = '1.2.840.113549.1.12.10.1.1';
const ENCRYPTED_KEY_BAG = '1.2.840.113549.1.12.10.1.2';
const CERTIFICATE_BAG = '1.2.840.113549.1.12.10.1.3';

/** How a part of the file is encrypted under its password. */
export interface PasswordEncryption {
  /** The OID of PBES2's cipher, or of an older scheme, which fixes all but the salt and count. */
  cipher: string;
  salt: Uint8Array;
  iterations: number;
  /** Only for PBES2. `hmac` is the OID of PBKDF2's function, or of another derivation. */
  pbes2?: { hmac: string; iv: Uint8Array };
}

/** Undoes the encryption. A FreeSignError that it throws is passed on. */
type Decrypt = (encryption: PasswordEncryption, ciphertext: Uint8Array) => Uint8Array;

/** The certificates, and the key as plain PKCS#8. */
export function readPkcs12(
  file: Uint8Array,
  decrypt: Decrypt,
): { key: Uint8Array; certificates: Certificate[] } {
  return parsing('invalid_pkcs12', 'It is not a PKCS#12 file, or is damaged.', () => {
    const [, safe] = childrenOf(readBer(file));
    const bags = childrenOf(readBer(octetsOf(valueOf(safe)))).flatMap((part) =>
      bagsIn(part, decrypt),
    );
    const bagsOf = (type: string): (Asn1 | undefined)[] =>
      bags.filter((bag) => typeOf(bag) === type).map(valueOf);

    const [encrypted] = bagsOf(ENCRYPTED_KEY_BAG);
    const [algorithm, ciphertext] = childrenOf(encrypted);
    const [key] = encrypted
      ? [decrypted(algorithm, octetsOf(ciphertext), decrypt)]
      : bagsOf(PLAIN_KEY_BAG);
    if (!key) throw new FreeSignError('invalid_pkcs12', 'The PKCS#12 file holds no private key.');
    const certificates = bagsOf(CERTIFICATE_BAG).map((bag) =>
      readCertificate(octetsOf(valueOf(bag))),
    );
    return { key: rawOf(key), certificates };
  });
}

// A part, a bag and a certificate all have one shape: an OID, and a value inside a `[0]`.
const typeOf = (node: Asn1 | undefined): string => oidOf(childrenOf(node)[0]) ?? '';
const valueOf = (node: Asn1 | undefined): Asn1 | undefined => childrenOf(childrenOf(node)[1])[0];

function bagsIn(part: Asn1, decrypt: Decrypt): Asn1[] {
  if (typeOf(part) !== ENCRYPTED_DATA) return childrenOf(readBer(octetsOf(valueOf(part))));
  const [, algorithm, content] = childrenOf(childrenOf(valueOf(part))[1]);
  // BER may have cut the content into pieces.
  const pieces = childrenOf(content);
  const ciphertext = pieces.length > 0 ? concat(pieces.map(octetsOf)) : contentOf(content);
  return childrenOf(decrypted(algorithm, ciphertext, decrypt));
}

function decrypted(algorithm: Asn1 | undefined, ciphertext: Uint8Array, decrypt: Decrypt): Asn1 {
  const encryption = encryptionOf(algorithm);
  return parsing('invalid_pkcs12', 'The PKCS#12 file cannot be opened. Check its password.', () => {
    const plain = decrypt(encryption, ciphertext);
    const value = readBer(plain);
    // One wrong password in 256 leaves a padding that looks right.
    if (rawOf(value).length !== plain.length) throw new Error('It decrypts to noise.');
    return value;
  });
}

function encryptionOf(algorithm: Asn1 | undefined): PasswordEncryption {
  const parametersOf = (node: Asn1 | undefined): Asn1[] => childrenOf(childrenOf(node)[1]);
  const stretching = ([salt, count]: Asn1[]): { salt: Uint8Array; iterations: number } => ({
    salt: octetsOf(salt),
    iterations: parseInt(toHex(contentOf(count)), 16),
  });
  if (typeOf(algorithm) !== PBES2) {
    return { cipher: typeOf(algorithm), ...stretching(parametersOf(algorithm)) };
  }
  const [derivation, cipher] = parametersOf(algorithm);
  const named = parametersOf(derivation).slice(2).map(typeOf).find(Boolean);
  const hmac = typeOf(derivation) === PBKDF2 ? (named ?? HMAC_SHA1) : typeOf(derivation);
  const [, iv] = childrenOf(cipher);
  return {
    cipher: typeOf(cipher),
    ...stretching(parametersOf(derivation)),
    pbes2: { hmac, iv: iv && !iv.idBlock.isConstructed ? contentOf(iv) : new Uint8Array() },
  };
}
