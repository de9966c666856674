import { generateDeviceKey, type DeviceKey } from '@freesign/crypto';
import { normalizeEmail } from '@freesign/domain';
import type { ChallengeAnswer, LoginAnswer } from '@freesign/evidence';
import type { Api } from '../api.ts';
import { sixDigits } from '../steps/mailed-code.ts';

/** A code that is on its way to a sender. */
export interface SenderChallenge {
  id: string;
  email: string;
}

/** A sender who has proved their address. IndexedDB can hold it as it is. */
export interface SenderLogin {
  token: string;
  email: string;
  expiresAt: string;
  /** For 15 minutes, the sender's code can move to a turn of their own under this key. */
  sessionKey: DeviceKey;
}

export async function requestSenderCode(
  api: Api,
  address: string,
  turnstileToken?: string,
): Promise<SenderChallenge> {
  const email = normalizeEmail(address);
  const { challenge_id } = await api.call<ChallengeAnswer>('POST', '/api/senders/otp', {
    body: { email, turnstile_token: turnstileToken, language: api.language },
    once: true,
  });
  return { id: challenge_id, email };
}

/** With `remember`, the login lasts 30 days in place of 12 hours. */
export async function confirmSenderCode(
  api: Api,
  { id, email }: SenderChallenge,
  typed: string,
  { remember }: { remember?: boolean } = {},
): Promise<SenderLogin> {
  const sessionKey = await generateDeviceKey();
  const body = {
    challenge_id: id,
    email,
    otp_code: sixDigits(typed),
    session_pubkey_jwk: sessionKey.jwk,
    remember,
  };
  const answer = await api.call<LoginAnswer>('POST', '/api/senders/otp/verify', { body });
  return { token: answer.token, email, expiresAt: answer.expires_at, sessionKey };
}
