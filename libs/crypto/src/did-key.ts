import { base58 } from '@scure/base';
import { concat } from './bytes.ts';
import { FreeSignError, parsing } from './errors.ts';
import { sha256Hex } from './hash.ts';
import { compressPoint, jwkOfPoint } from './p256-encodings.ts';
import type { P256Jwk } from './p256.ts';

const P256_MULTICODEC = Uint8Array.of(0x80, 0x24);
const PREFIX = 'did:key:';

/** Base58btc, with multibase's prefix `z`. */
export const toMultibase = (bytes: Uint8Array): string => `z${base58.encode(bytes)}`;

/** The reverse of `toMultibase`. */
export function fromMultibase(text: string): Uint8Array {
  const problem = 'This is not base58btc multibase.';
  if (!text.startsWith('z') || text.length > 200)
    throw new FreeSignError('invalid_encoding', problem);
  return parsing('invalid_encoding', problem, () => base58.decode(text.slice(1)));
}

/** A key's did:key, which holds the whole public key. */
export const didKeyOf = (jwk: P256Jwk): string =>
  PREFIX + toMultibase(concat([P256_MULTICODEC, compressPoint(jwk)]));
/** What follows `did:key:`. */
export const multibaseOfDid = (did: string): string => did.slice(PREFIX.length);
/** `sha256:` and the hash of the compressed point, in hex. */
export const keyFingerprint = (jwk: P256Jwk): string => `sha256:${sha256Hex(compressPoint(jwk))}`;

/** The reverse of `didKeyOf`. */
export function jwkOfDidKey(did: string): P256Jwk {
  const bytes = did.startsWith(PREFIX) ? fromMultibase(multibaseOfDid(did)) : undefined;
  if (!bytes || bytes[0] !== P256_MULTICODEC[0] || bytes[1] !== P256_MULTICODEC[1]) {
    throw new FreeSignError('invalid_key', 'This is not the did:key of a P-256 key.');
  }
  return jwkOfPoint(bytes.subarray(2));
}
