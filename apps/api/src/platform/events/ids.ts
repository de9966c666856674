import { freshBytes } from '../keys/fresh-bytes.ts';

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
