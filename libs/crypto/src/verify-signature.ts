// A signature is checked by the runtime where it can, and by a library only where it cannot. Keys
// and signature values are decoded here first, so that every runtime refuses the same bad ones.
import { ed25519 } from '@noble/curves/ed25519.js';
import { ed448 } from '@noble/curves/ed448.js';
import { brainpoolP256r1, brainpoolP384r1, brainpoolP512r1 } from '@noble/curves/misc.js';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import { bitsOf, childrenOf, contentOf, oidOf, readBer } from './asn1.ts';
import type { Signed } from './certificate.ts';
import * as der from './der.ts';
import { digest, type HashName } from './hash.ts';
import { OID, SIGNATURE_BY_OID } from './oids.ts';
import { verifyOnPlatform } from './platform-verify.ts';
import {
  falseIfMalformed,
  isWeakHash,
  unsupported,
  type SignatureCheck,
} from './signature-check.ts';
import { verifyDsa } from './verify-dsa.ts';
import { verifyRsa } from './verify-rsa.ts';

const CURVES: Record<string, { name: string; curve: typeof p256 }> = {
  [OID.p256]: { name: 'P-256', curve: p256 },
  '1.3.132.0.34': { name: 'P-384', curve: p384 },
  '1.3.132.0.35': { name: 'P-521', curve: p521 },
  '1.3.36.3.3.2.8.1.1.7': { name: 'brainpoolP256r1', curve: brainpoolP256r1 },
  '1.3.36.3.3.2.8.1.1.11': { name: 'brainpoolP384r1', curve: brainpoolP384r1 },
  '1.3.36.3.3.2.8.1.1.13': { name: 'brainpoolP512r1', curve: brainpoolP512r1 },
};

/** `digestAlgorithm` is for a CMS, whose signature algorithm may name only the kind of key. */
export async function verifySignature(
  spki: Uint8Array,
  signed: Signed,
  digestAlgorithm?: HashName,
): Promise<SignatureCheck> {
  const { oid } = signed.algorithm;
  const [kind, hash = digestAlgorithm] = SIGNATURE_BY_OID[oid] ?? [];
  try {
    const [keyAlgorithm, keyBits] = childrenOf(readBer(spki));
    const [keyType, parameters] = childrenOf(keyAlgorithm);
    const type = oidOf(keyType);
    const key = bitsOf(keyBits);
    if (kind === 'Ed25519' || kind === 'Ed448') {
      const holds = type === oid && (await verifyEdDsa(kind, key, signed));
      return { holds, algorithm: kind, isWeak: false };
    }
    if ((kind === 'RSA' || kind === 'RSA-PSS') && (type === OID.rsa || type === OID.rsaPss)) {
      const [modulus, exponent] = childrenOf(readBer(key));
      return await verifyRsa(contentOf(modulus), contentOf(exponent), signed, hash);
    }
    if (!kind || !hash) return unsupported(oid);
    if (kind === 'DSA' && type === OID.dsa) return await verifyDsa(parameters, key, signed, hash);
    if (type !== OID.ecPublicKey || !kind.endsWith('ECDSA'))
      return { holds: false, algorithm: kind, isWeak: false };
    const format = kind === 'ECDSA' ? 'der' : 'compact';
    return await verifyEcdsa(oidOf(parameters) ?? '', key, signed, hash, format);
  } catch {
    return unsupported(kind ?? oid);
  }
}

function verifyEdDsa(
  name: 'Ed25519' | 'Ed448',
  key: Uint8Array,
  { toBeSigned, signature, algorithm }: Signed,
): Promise<boolean> {
  const curve = name === 'Ed25519' ? ed25519 : ed448;
  return falseIfMalformed(async () => {
    // Under such a key one signature fits many messages, and OpenSSL accepts it.
    if (curve.Point.fromBytes(key).isSmallOrder()) return false;
    const spki = der.sequence(der.sequence(der.oid(algorithm.oid)), der.bits(key));
    const answer = await verifyOnPlatform({ name }, spki, toBeSigned, signature);
    return answer ?? curve.verify(signature, toBeSigned, key, { zip215: false });
  });
}

async function verifyEcdsa(
  curveId: string,
  key: Uint8Array,
  { toBeSigned, signature }: Signed,
  hash: HashName,
  format: 'der' | 'compact',
): Promise<SignatureCheck> {
  const known = CURVES[curveId];
  if (!known) return unsupported('ECDSA on an unknown curve');
  const { name, curve } = known;
  const holds = await falseIfMalformed(async () => {
    // WebCrypto takes only `r‖s`, and need not take a compressed point.
    const raw = curve.Signature.fromBytes(signature, format).toBytes('compact');
    const point = curve.Point.fromBytes(key).toBytes(false);
    const keyAlgorithm = der.sequence(der.oid(OID.ecPublicKey), der.oid(curveId));
    const spki = der.sequence(keyAlgorithm, der.bits(point));
    const scheme = { name: 'ECDSA', namedCurve: name, hash } as const;
    const answer = await verifyOnPlatform(scheme, spki, toBeSigned, raw);
    const options = { prehash: false, lowS: false };
    return answer ?? curve.verify(raw, digest(hash, toBeSigned), point, options);
  });
  return {
    holds,
    algorithm: `ECDSA ${name} with ${hash.toUpperCase()}`,
    isWeak: isWeakHash(hash),
  };
}
