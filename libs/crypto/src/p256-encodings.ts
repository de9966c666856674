// Points and signatures of P-256 in their other forms. Only these need the curve library, which a
// page that signs does not download.
import { p256 } from '@noble/curves/nist.js';
import { concat, fromBase64Url, toBase64Url } from './bytes.ts';
import * as der from './der.ts';
import { parsing } from './errors.ts';
import { slimJwk, verifyP256, type P256Jwk } from './p256.ts';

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
