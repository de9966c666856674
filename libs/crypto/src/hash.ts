import { ripemd160, sha1 } from '@noble/hashes/legacy.js';
import { sha224, sha256 as nobleSha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import {
  keccak_256,
  sha3_224,
  sha3_256,
  sha3_384,
  sha3_512,
  shake256_64,
} from '@noble/hashes/sha3.js';
import { toHex, utf8 } from './bytes.ts';
import { canonicalJson } from './canonical-json.ts';
import { nodeCrypto } from './native.ts';

/** Every hash that a signature, a timestamp or an anchor may name. */
export const HASHES = {
  sha1,
  sha224,
  sha256: nobleSha256,
  sha384,
  sha512,
  'sha3-224': sha3_224,
  'sha3-256': sha3_256,
  'sha3-384': sha3_384,
  'sha3-512': sha3_512,
  // RFC 8419 fixes the output at 512 bits.
  shake256: shake256_64,
  ripemd160,
  keccak256: keccak_256,
};

export type HashName = keyof typeof HASHES;

/** Hashes bytes that are in memory. For a file, see `createHashState`. */
export const digest = (name: HashName, data: Uint8Array): Uint8Array => HASHES[name](data);

/** Text is hashed as UTF-8. */
export function sha256(data: Uint8Array | string): Uint8Array {
  return (
    nodeCrypto?.hash('sha256', data, 'buffer') ??
    nobleSha256(typeof data === 'string' ? utf8(data) : data)
  );
}

export function sha256Hex(data: Uint8Array | string): string {
  return nodeCrypto?.hash('sha256', data, 'hex') ?? toHex(sha256(data));
}

/** The SHA-256 of a value's canonical JSON, in hex. */
export const hashJson = (value: unknown): string => sha256Hex(canonicalJson(value));
