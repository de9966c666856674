import type { HashName } from './hash.ts';

/** The outcome of checking one signature value under one key. */
export interface SignatureCheck {
  /** Undefined where the algorithm is not one that can be checked here. */
  holds: boolean | undefined;
  algorithm: string;
  isWeak: boolean;
}

/** Whether collisions of a hash are, or may be, within an attacker's reach. */
export const isWeakHash = (hash: HashName | undefined): boolean =>
  hash === 'sha1' || hash === 'ripemd160';

/** The outcome for an algorithm that cannot be checked. */
export const unsupported = (algorithm: string): SignatureCheck => ({
  holds: undefined,
  algorithm,
  isWeak: false,
});

/** A malformed key or signature verifies nothing. */
export async function falseIfMalformed(verify: () => Promise<boolean>): Promise<boolean> {
  try {
    return await verify();
  } catch {
    return false;
  }
}
