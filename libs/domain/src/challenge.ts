import { refuse } from './decider.ts';

const MAX_CODE_ATTEMPTS = 5;

/** A mailed code. Its HMAC is keyed, so it can be public. */
export interface Challenge {
  id: string;
  codeHmac: string;
  expiresAt: string;
  failures: number;
  verifiedAt?: string;
}

/** Refuses a guess that has been recorded as wrong, and says how many tries are left. */
export function wrongCode(challenge: Challenge): never {
  return refuse('otp_mismatch', `That is not the code that was mailed. ${adviceFor(challenge)}`, {
    reason: 'tries',
    left: Math.max(0, MAX_CODE_ATTEMPTS - challenge.failures),
  });
}

function adviceFor({ failures }: Challenge): string {
  const left = MAX_CODE_ATTEMPTS - failures;
  if (left <= 0) return 'Ask for a new one.';
  return left === 1 ? 'You have 1 try left.' : `You have ${left} tries left.`;
}

/**
 * A wrong guess is an outcome, not a refusal: it must be recorded, or it would not count towards
 * the lock-out.
 */
export function judgeGuess(
  challenge: Challenge,
  codeHmac: string,
  now: string,
): 'right' | 'wrong' | 'repeat' {
  const isRight = challenge.codeHmac === codeHmac;
  if (challenge.verifiedAt) {
    if (!isRight) refuse('otp_mismatch', 'That is not the code that was mailed.');
    return 'repeat';
  }
  if (challenge.failures >= MAX_CODE_ATTEMPTS)
    refuse('otp_locked', 'Too many wrong codes. Ask for a new one.');
  if (now > challenge.expiresAt) refuse('otp_expired', 'This code has expired. Ask for a new one.');
  return isRight ? 'right' : 'wrong';
}
