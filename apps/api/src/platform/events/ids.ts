import { randomFillSync } from 'node:crypto';

// Asking the system for random bytes costs the same for one id as for hundreds.
const pool = Buffer.alloc(4096);
let used = pool.length;

export function freshBytes(length: number): Buffer {
  if (used + length > pool.length) [used] = [0, randomFillSync(pool)];
  return Buffer.from(pool.subarray(used, (used += length)));
}

export const newId = (prefix: string): string => `${prefix}_${freshBytes(16).toString('hex')}`;

export const now = (): string => new Date().toISOString();

const CODE_ALPHABET = 'abcdefghijkmnpqrstuvwxyz23456789';

/** 80 bits, in characters that cannot be mistaken for each other on paper. */
export const newVerificationCode = (): string =>
  `sf_${[...freshBytes(16)].map((byte) => CODE_ALPHABET[byte % 32]).join('')}`;
