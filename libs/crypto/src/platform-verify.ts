// Signature checks by the runtime: OpenSSL in Node, WebCrypto elsewhere.
import { unshared } from './bytes.ts';
import type { HashName } from './hash.ts';
import { nodeCrypto } from './native.ts';
import { toPem } from './pem.ts';

/** An algorithm with its parameters, under WebCrypto's names. */
export type Scheme =
  | { name: 'RSASSA-PKCS1-v1_5'; hash: HashName }
  | { name: 'RSA-PSS'; hash: HashName; saltLength: number }
  | { name: 'ECDSA'; hash: HashName; namedCurve: string }
  | { name: 'Ed25519' | 'Ed448'; hash?: undefined };

const WEB_CRYPTO_HASHES: Partial<Record<HashName, string>> = {
  sha1: 'SHA-1',
  sha256: 'SHA-256',
  sha384: 'SHA-384',
  sha512: 'SHA-512',
};

/**
 * Whether a signature holds, or undefined where this runtime lacks the algorithm or refuses the
 * key. An ECDSA signature is `r‖s`.
 */
export async function verifyOnPlatform(
  scheme: Scheme,
  spki: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
): Promise<boolean | undefined> {
  try {
    const verify = nodeCrypto ? verifyWithNode : verifyWithWebCrypto;
    return await verify(scheme, spki, message, signature);
  } catch {
    return undefined;
  }
}

function verifyWithNode(
  scheme: Scheme,
  spki: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
): boolean | undefined {
  // OpenSSL's SHAKE256 gives 256 bits, and ours 512.
  if (!nodeCrypto || scheme.hash === 'shake256') return undefined;
  const key = nodeCrypto.createPublicKey({ key: toPem('PUBLIC KEY', spki) });
  const pss = scheme.name === 'RSA-PSS' && {
    padding: nodeCrypto.constants.RSA_PKCS1_PSS_PADDING,
    saltLength: scheme.saltLength,
  };
  const options = { key, dsaEncoding: 'ieee-p1363', ...pss } as const;
  return nodeCrypto.verify(scheme.hash, message, options, signature);
}

async function verifyWithWebCrypto(
  scheme: Scheme,
  spki: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
): Promise<boolean | undefined> {
  const hash = scheme.hash && WEB_CRYPTO_HASHES[scheme.hash];
  if (scheme.hash && !hash) return undefined;
  const algorithm = { ...scheme, hash };
  const key = await crypto.subtle.importKey('spki', unshared(spki), algorithm, false, ['verify']);
  return crypto.subtle.verify(algorithm, key, unshared(signature), unshared(message));
}
