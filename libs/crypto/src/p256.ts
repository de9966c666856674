// Node or WebCrypto checks every signature here. The curve library only converts encodings.
import type { createPublicKey, KeyObject } from 'node:crypto';
import { p256 } from '@noble/curves/nist.js';
import { concat, fromBase64Url, toBase64Url, unshared, utf8 } from './bytes.ts';
import { canonicalJson } from './canonical-json.ts';
import * as der from './der.ts';
import { parsing } from './errors.ts';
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

const COORDINATE = /^[\w-]{43}$/;

/** True for the public half of a P-256 key, with a point that is on the curve. */
export function isP256Jwk(value: unknown): value is P256Jwk {
  if (typeof value !== 'object' || value === null || 'd' in value) return false;
  const { kty, crv, x, y } = value as Record<string, unknown>;
  if (kty !== 'EC' || crv !== 'P-256' || typeof x !== 'string' || typeof y !== 'string')
    return false;
  try {
    return (
      COORDINATE.test(x) && COORDINATE.test(y) && compressPoint(slimJwk({ x, y })).length === 33
    );
  } catch {
    return false;
  }
}

/** A key as SEC 1's 33 bytes. Throws where the point is not on the curve. */
export function compressPoint({ x, y }: P256Jwk): Uint8Array {
  return p256.Point.fromBytes(
    concat([Uint8Array.of(4), fromBase64Url(x), fromBase64Url(y)]),
  ).toBytes(true);
}

/** The key at a SEC 1 point, compressed or not. */
export function jwkOfPoint(point: Uint8Array): P256Jwk {
  const whole = parsing('invalid_key', 'This is not a P-256 key.', () =>
    p256.Point.fromBytes(point).toBytes(false),
  );
  return slimJwk({ x: toBase64Url(whole.subarray(1, 33)), y: toBase64Url(whole.subarray(33)) });
}

/** From WebCrypto's `r‖s` to the form that CMS and X.509 use. */
export function rawToDerSignature(raw: Uint8Array): Uint8Array {
  return der.sequence(der.integer(raw.subarray(0, 32)), der.integer(raw.subarray(32)));
}

/** Like verifyP256, for the DER form that CMS and WebAuthn use. */
export async function verifyP256Der(
  jwk: P256Jwk,
  message: Uint8Array,
  signature: Uint8Array,
): Promise<boolean> {
  try {
    return await verifyP256(
      jwk,
      message,
      p256.Signature.fromBytes(signature, 'der').toBytes('compact'),
    );
  } catch {
    return false;
  }
}
