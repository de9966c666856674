import { createPublicKey, generateKeyPairSync, sign, type KeyObject } from 'node:crypto';
import { didKeyOf, FreeSignError, slimJwk, type P256Jwk, type Signer } from '@freesign/crypto';
import type { DidSigner } from '@freesign/evidence';

// Node 20 can deadlock when a garbage collection falls into the JWK export of a key that was just
// generated. Reading its details takes the same lock, so neither is done with such a key.
/** A SubjectPublicKeyInfo for P-256 (RFC 5480), up to the coordinates of its uncompressed point. */
const P256_SPKI_HEAD = Buffer.from('3059301306072a8648ce3d020106082a8648ce3d03010703420004', 'hex');

function generateP256(): KeyObject {
  return generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;
}

/** How a key signs. One that we do not sign with is refused. */
export function kindOfKey(key: KeyObject): Signer['kind'] {
  const { namedCurve, modulusLength = 0 } = key.asymmetricKeyDetails ?? {};
  if (namedCurve === 'prime256v1') return 'ecdsa';
  if (key.asymmetricKeyType === 'rsa' && modulusLength >= 2048) return 'rsa';
  throw new FreeSignError('invalid_key', 'The key must be P-256, or RSA of at least 2048 bits.');
}

/** Signs certificates and CMS with a key in this process's memory. */
export function localSigner(key: KeyObject, kind = kindOfKey(key)): Signer {
  return {
    kind,
    spki: createPublicKey(key).export({ type: 'spki', format: 'der' }),
    sign: (message) => Promise.resolve(sign('sha256', message, key)),
  };
}

/** A signer with a new P-256 key, which is stored nowhere. */
export function freshSigner(): Signer {
  // OpenSSL 3 takes longer to write a public key as DER than to make it. As a JWK it is quick, but
  // only while the key is made: a later export can deadlock Node 20 in a garbage collection.
  const options = { namedCurve: 'P-256', publicKeyEncoding: { format: 'jwk' } };
  const { publicKey, privateKey } = generateKeyPairSync('ec', options) as unknown as {
    publicKey: P256Jwk;
    privateKey: KeyObject;
  };
  const point = [publicKey.x, publicKey.y].map((half) => Buffer.from(half, 'base64url'));
  return {
    kind: 'ecdsa',
    spki: Buffer.concat([P256_SPKI_HEAD, ...point]),
    sign: (message) => Promise.resolve(sign('sha256', message, privateKey)),
  };
}

/** Signs receipts and the log with a P-256 key, under its did:key. */
export function didSigner(key: KeyObject): DidSigner {
  const jwk = slimJwk(createPublicKey(key).export({ format: 'jwk' }) as P256Jwk);
  return {
    did: didKeyOf(jwk),
    jwk,
    sign: (message) => sign('sha256', message, { key, dsaEncoding: 'ieee-p1363' }),
  };
}

/** A new P-256 private key, as PKCS #8 in PEM. */
export function newKeyPem(): string {
  return generateP256().export({ type: 'pkcs8', format: 'pem' }).toString();
}
