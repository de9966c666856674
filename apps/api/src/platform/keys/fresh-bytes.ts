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
