// Node or WebCrypto checks every signature here.
import type { createPublicKey, KeyObject } from 'node:crypto';
import { fromBase64Url, toBase64Url, unshared, utf8 } from './bytes.ts';
import { canonicalJson } from './canonical-json.ts';
import { nodeCrypto } from './native.ts';

/** A public key on P-256, as a JSON Web Key. */
export interface P256Jwk {
  kty: 'EC';
  crv: 'P-256';
  x: string;
  y: string;
}

/** A private key that cannot be exported, but can be kept in IndexedDB. */
export interface DeviceKey {
  privateKey: CryptoKey;
  jwk: P256Jwk;
}

const CURVE = { name: 'ECDSA', namedCurve: 'P-256' };
const ECDSA = { name: 'ECDSA', hash: 'SHA-256' };

/** A JWK with only the four members that identify the key. */
export const slimJwk = ({ x, y }: { x: string; y: string }): P256Jwk => ({
  crv: 'P-256',
  kty: 'EC',
  x,
  y,
});

export async function generateDeviceKey(): Promise<DeviceKey> {
  const { privateKey, publicKey } = await crypto.subtle.generateKey(CURVE, false, [
    'sign',
    'verify',
  ]);
  return { privateKey, jwk: slimJwk((await crypto.subtle.exportKey('jwk', publicKey)) as P256Jwk) };
}

/** Signs a value's canonical JSON, and returns `r‖s` in base64url. */
export async function signJson(key: DeviceKey, value: unknown): Promise<string> {
  const signature = await crypto.subtle.sign(
    ECDSA,
    key.privateKey,
    unshared(utf8(canonicalJson(value))),
  );
  return toBase64Url(new Uint8Array(signature));
}

/** Checks what `signJson` made. */
export async function verifyJson(
  jwk: P256Jwk,
  value: unknown,
  signatureBase64Url: string,
): Promise<boolean> {
  try {
    return await verifyP256(jwk, utf8(canonicalJson(value)), fromBase64Url(signatureBase64Url));
  } catch {
    return false;
  }
}

/** Checks an `r‖s` signature. A key that is not on the curve verifies nothing. */
export async function verifyP256(
  jwk: P256Jwk,
  message: Uint8Array,
  signature: Uint8Array,
): Promise<boolean> {
  try {
    if (nodeCrypto) {
      const key = nodeKey(jwk, nodeCrypto.createPublicKey);
      return nodeCrypto.verify('sha256', message, { key, dsaEncoding: 'ieee-p1363' }, signature);
    }
    const key = await crypto.subtle.importKey('jwk', slimJwk(jwk), CURVE, false, ['verify']);
    return await crypto.subtle.verify(ECDSA, key, unshared(signature), unshared(message));
  } catch {
    return false;
  }
}

// Importing a key costs more than checking a signature, and a session presents the same key with
// every request.
const recentKeys = new Map<string, KeyObject>();

function nodeKey(jwk: P256Jwk, importKey: typeof createPublicKey): KeyObject {
  const id = `${jwk.x}.${jwk.y}`;
  let key = recentKeys.get(id);
  if (!key) {
    key = importKey({ key: { ...slimJwk(jwk) }, format: 'jwk' });
    if (recentKeys.size >= 1000) recentKeys.clear();
    recentKeys.set(id, key);
  }
  return key;
}
