import { randomFillSync } from 'node:crypto';

// Asking the system for random bytes costs the same for one id as for hundreds.
const pool = Buffer.alloc(4096);
let used = pool.length;

/** A few random bytes, for an id or a nonce. No byte is handed out twice. */
export function freshBytes(length: number): Buffer {
  if (used + length > pool.length) {
    randomFillSync(pool);
    used = 0;
  }
  // A copy, since the pool is filled again.
  const bytes = Buffer.from(pool.subarray(used, used + length));
  used += length;
  return bytes;
}

/** The prefix, an underscore, and 128 random bits in hex. */
export const newId = (prefix: string): string => `${prefix}_${freshBytes(16).toString('hex')}`;

/** The time as events record it: ISO 8601, in UTC. */
export const now = (): string => new Date().toISOString();

const CODE_ALPHABET = 'abcdefghijkmnpqrstuvwxyz23456789';

/** 80 bits, in characters that cannot be mistaken for each other on paper. */
export function newVerificationCode(): string {
  const characters = [...freshBytes(16)].map((byte) => CODE_ALPHABET[byte % CODE_ALPHABET.length]);
  return `sf_${characters.join('')}`;
}
