import { base58 } from '@scure/base';
import { concat } from './bytes.ts';
import { FreeSignError, parsing } from './errors.ts';
import { sha256Hex } from './hash.ts';
import { compressPoint, jwkOfPoint, type P256Jwk } from './p256.ts';

const P256_MULTICODEC = Uint8Array.of(0x80, 0x24);
const PREFIX = 'did:key:';

export const toMultibase = (bytes: Uint8Array): string => `z${base58.encode(bytes)}`;

export function fromMultibase(text: string): Uint8Array {
  const problem = 'This is not base58btc multibase.';
  if (!text.startsWith('z') || text.length > 200)
    throw new FreeSignError('invalid_encoding', problem);
  return parsing('invalid_encoding', problem, () => base58.decode(text.slice(1)));
}

export const didKeyOf = (jwk: P256Jwk): string =>
  PREFIX + toMultibase(concat([P256_MULTICODEC, compressPoint(jwk)]));
export const multibaseOfDid = (did: string): string => did.slice(PREFIX.length);
export const keyFingerprint = (jwk: P256Jwk): string => `sha256:${sha256Hex(compressPoint(jwk))}`;

export function jwkOfDidKey(did: string): P256Jwk {
  const bytes = did.startsWith(PREFIX) ? fromMultibase(multibaseOfDid(did)) : undefined;
  if (bytes?.[0] !== P256_MULTICODEC[0] || bytes?.[1] !== P256_MULTICODEC[1] || !bytes) {
    throw new FreeSignError('invalid_key', 'This is not the did:key of a P-256 key.');
  }
  return jwkOfPoint(bytes.subarray(2));
}
