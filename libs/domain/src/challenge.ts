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

export const wrongCode = (challenge: Challenge): never => {
  const left = MAX_CODE_ATTEMPTS - challenge.failures;
  const advice =
    left > 0 ? `You have ${left} ${left === 1 ? 'try' : 'tries'} left.` : 'Ask for a new one.';
  return refuse('otp_mismatch', `That is not the code that was mailed. ${advice}`);
};

/** A wrong guess is an outcome, not a refusal: it must be recorded, or it would not count towards the lock-out. */
export function judgeGuess(
  challenge: Challenge,
  codeHmac: string,
  now: string,
): 'right' | 'wrong' | 'repeat' {
  const isRight = challenge.codeHmac === codeHmac;
  if (challenge.verifiedAt)
    return isRight ? 'repeat' : refuse('otp_mismatch', 'That is not the code that was mailed.');
  if (challenge.failures >= MAX_CODE_ATTEMPTS)
    refuse('otp_locked', 'Too many wrong codes. Ask for a new one.');
  if (now > challenge.expiresAt) refuse('otp_expired', 'This code has expired. Ask for a new one.');
  return isRight ? 'right' : 'wrong';
}
