import { FreeSignError, hasCode } from '@freesign/crypto';
import { normalizeCode, type IdentityProof } from '@freesign/domain';
import type { CodeSentAnswer, CodeVerifiedAnswer } from '@freesign/evidence';
import { post, signerOf, type StepContext } from './context.ts';

/**
 * Has the server mail a code. A lost answer is not asked for again, since that would mail another.
 */
export async function requestCode(
  context: StepContext,
  email: string,
  turnstileToken?: string,
): Promise<CodeSentAnswer> {
  const body = { email, turnstile_token: turnstileToken, language: context.api.language };
  const ask = (bearer?: string): Promise<CodeSentAnswer> =>
    post(context, 'otp', 'otp.request', { body, bearer, once: true });
  try {
    return await ask();
  } catch (error) {
    const { apiKey } = context.api;
    if (!apiKey || !hasCode(error, 'turnstile_required')) throw error;
    return ask(apiKey);
  }
}

/** Trades the code, as it was typed, for the proof that goes into the payload. */
export async function verifyCode(context: StepContext, typed: string): Promise<IdentityProof> {
  const { id, intent } = signerOf(context.record);
  const body = { signer_id: id, email: intent.email, otp_code: sixDigits(typed) };
  const answer = await post<CodeVerifiedAnswer>(context, 'otp/verify', 'otp.verify', { body });
  return { otp_challenge_id: answer.otp_challenge_id, otp_verified_at: answer.otp_verified_at };
}

/** A typed code, as the server takes it. One that cannot be right costs no try. */
export function sixDigits(typed: string): string {
  const code = normalizeCode(typed);
  if (!/^\d{6}$/.test(code))
    throw new FreeSignError('invalid_otp_code', 'The code has six digits.');
  return code;
}
