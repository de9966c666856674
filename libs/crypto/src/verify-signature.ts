import { ed25519 } from '@noble/curves/ed25519.js';
import { ed448 } from '@noble/curves/ed448.js';
import { brainpoolP256r1, brainpoolP384r1, brainpoolP512r1 } from '@noble/curves/misc.js';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import type * as asn1js from 'asn1js';
import * as rsa from 'micro-rsa-dsa-dh/rsa.js';
import * as pkijs from 'pkijs';
import { bitsOf, childrenOf, oidOf, readBer, type Asn1 } from './asn1.ts';
import { concat, toHex } from './bytes.ts';
import type { AlgorithmId, Signed } from './certificate.ts';
import { digest, HASHES, type HashName } from './hash.ts';
import { HASH_BY_OID, OID, SIGNATURE_BY_OID } from './oids.ts';

export interface SignatureCheck {
  /** Undefined where the algorithm is not one that can be checked here. */
  holds: boolean | undefined;
  algorithm: string;
  isWeak: boolean;
}

const CURVES = {
  [OID.p256]: ['P-256', p256],
  '1.3.132.0.34': ['P-384', p384],
  '1.3.132.0.35': ['P-521', p521],
  '1.3.36.3.3.2.8.1.1.7': ['brainpoolP256r1', brainpoolP256r1],
  '1.3.36.3.3.2.8.1.1.11': ['brainpoolP384r1', brainpoolP384r1],
  '1.3.36.3.3.2.8.1.1.13': ['brainpoolP512r1', brainpoolP512r1],
} as const;

const PKCS1: Partial<Record<HashName, rsa.IPKCS>> = {
  sha1: rsa.PKCS1_SHA1,
  sha224: rsa.PKCS1_SHA224,
  sha256: rsa.PKCS1_SHA256,
  sha384: rsa.PKCS1_SHA384,
  sha512: rsa.PKCS1_SHA512,
  'sha3-224': rsa.PKCS1_SHA3_224,
  'sha3-256': rsa.PKCS1_SHA3_256,
  'sha3-384': rsa.PKCS1_SHA3_384,
  'sha3-512': rsa.PKCS1_SHA3_512,
};

export const isWeakHash = (hash: HashName | undefined): boolean =>
  hash === 'sha1' || hash === 'ripemd160';

const unsupported = (algorithm: string): SignatureCheck => ({
  holds: undefined,
  algorithm,
  isWeak: false,
});

/** A malformed key or signature verifies nothing. */
function holds(verify: () => boolean): boolean {
  try {
    return verify();
  } catch {
    return false;
  }
}

/** `digestAlgorithm` is for a CMS, whose signature algorithm may name only the kind of key. */
export function verifySignature(
  spki: Uint8Array,
  signed: Signed,
  digestAlgorithm?: HashName,
): SignatureCheck {
  const { toBeSigned: message, signature, algorithm } = signed;
  const [kind, hash = digestAlgorithm] = SIGNATURE_BY_OID[algorithm.oid] ?? [];
  try {
    const [keyAlgorithm, keyBits] = childrenOf(readBer(spki));
    const [keyType, curve] = childrenOf(keyAlgorithm);
    const [type, key] = [oidOf(keyType), bitsOf(keyBits)];
    if (kind === 'Ed25519' || kind === 'Ed448') {
      const scheme = kind === 'Ed25519' ? ed25519 : ed448;
      return {
        algorithm: kind,
        isWeak: false,
        holds:
          type === algorithm.oid &&
          holds(() => scheme.verify(signature, message, key, { zip215: false })),
      };
    }
    if ((kind === 'RSA' || kind === 'RSA-PSS') && (type === OID.rsa || type === OID.rsaPss)) {
      const [n, e] = childrenOf(readBer(key)).map(
        (node) => (node as asn1js.Integer).valueBlock.valueHexView,
      );
      return verifyRsa(n!, e!, signed, hash);
    }
    if (!kind || !hash) return unsupported(type === OID.dsa ? 'DSA' : algorithm.oid);
    if (type !== OID.ecPublicKey || kind.startsWith('RSA'))
      return { holds: false, algorithm: kind, isWeak: false };
    return verifyEcdsa(curve, key, signed, hash, kind === 'ECDSA' ? 'der' : 'compact');
  } catch {
    return unsupported(kind ?? algorithm.oid);
  }
}

function verifyEcdsa(
  curveId: Asn1 | undefined,
  key: Uint8Array,
  { toBeSigned, signature }: Signed,
  hash: HashName,
  format: 'der' | 'compact',
): SignatureCheck {
  const [name, curve] = CURVES[oidOf(curveId) as keyof typeof CURVES] ?? [];
  if (!curve) return unsupported('ECDSA on an unknown curve');
  const verify = (): boolean =>
    curve.verify(signature, digest(hash, toBeSigned), key, { prehash: false, lowS: false, format });
  return {
    holds: holds(verify),
    algorithm: `ECDSA ${name} with ${hash.toUpperCase()}`,
    isWeak: isWeakHash(hash),
  };
}

export function verifyRsa(
  modulus: Uint8Array,
  exponent: Uint8Array,
  { toBeSigned, signature, algorithm }: Signed,
  named: HashName | undefined,
): SignatureCheck {
  const key = { n: BigInt(`0x${toHex(modulus)}`), e: BigInt(`0x${toHex(exponent)}`) };
  const bits = key.n.toString(2).length;
  const { hash, scheme } =
    algorithm.oid === OID.rsaPss
      ? pssOf(algorithm)
      : { hash: named, scheme: named && PKCS1[named] };
  const name = `${algorithm.oid === OID.rsaPss ? 'RSA-PSS' : 'RSA'} ${bits} with ${hash?.toUpperCase() ?? 'an unknown hash'}`;
  // Anyone can forge under a key that is too short, and one that is too long would take minutes.
  if (!scheme || bits < 1000 || bits > 16_384 || exponent.length > 32 || key.e < 3n)
    return unsupported(name);
  const padded = concat([
    new Uint8Array(Math.max(0, Math.ceil(bits / 8) - signature.length)),
    signature,
  ]);
  return {
    holds: holds(() => scheme.verify(key, toBeSigned, padded)),
    algorithm: name,
    isWeak: isWeakHash(hash) || bits < 2000,
  };
}

function pssOf({ parameters }: AlgorithmId): { hash?: HashName; scheme?: rsa.Signer } {
  const { hashAlgorithm, maskGenAlgorithm, saltLength } = new pkijs.RSASSAPSSParams({
    schema: parameters,
  });
  const hash = HASH_BY_OID[hashAlgorithm.algorithmId];
  const maskHash =
    HASH_BY_OID[oidOf(childrenOf(maskGenAlgorithm.algorithmParams as Asn1)[0]) ?? '1.3.14.3.2.26'];
  type Hash = Parameters<typeof rsa.PSS>[0];
  return {
    hash,
    scheme:
      hash &&
      maskHash &&
      rsa.PSS(HASHES[hash] as Hash, rsa.mgf1(HASHES[maskHash] as Hash), saltLength),
  };
}
