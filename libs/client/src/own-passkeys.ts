import { normalizeEmail } from '@freesign/domain';
import type { ChallengeAnswer, LoginAnswer, PasskeysAnswer } from '@freesign/evidence';
import type { Api } from './api.ts';
import { sixDigits } from './steps/mailed-code.ts';

type PasskeyList = PasskeysAnswer['passkeys'];

/** A code that was mailed, and is awaited. */
export interface PasskeysChallenge {
  id: string;
  email: string;
}

/** Mails the code that opens an address's passkeys. */
export async function requestPasskeysCode(
  api: Api,
  address: string,
  turnstileToken?: string,
): Promise<PasskeysChallenge> {
  const email = normalizeEmail(address);
  const { challenge_id } = await api.call<ChallengeAnswer>('POST', '/api/passkeys/otp', {
    body: { email, turnstile_token: turnstileToken, language: api.language },
    once: true,
  });
  return { id: challenge_id, email };
}

/**
 * The passkeys of an address that was just proved. After 15 minutes its calls throw `unauthorized`.
 *
 * @example
 * const challenge = await requestPasskeysCode(api, email);
 * const own = await OwnPasskeys.open(api, challenge, code);
 * for (const { credential_id } of await own.list()) await own.remove(credential_id);
 */
export class OwnPasskeys {
  private constructor(
    private readonly api: Api,
    readonly email: string,
    private readonly bearer: string,
  ) {}

  static async open(
    api: Api,
    { id, email }: PasskeysChallenge,
    typed: string,
  ): Promise<OwnPasskeys> {
    const body = { challenge_id: id, email, otp_code: sixDigits(typed) };
    const { token } = await api.call<LoginAnswer>('POST', '/api/passkeys/otp/verify', { body });
    return new OwnPasskeys(api, email, token);
  }

  /** Oldest first. */
  async list(): Promise<PasskeyList> {
    const { bearer } = this;
    return (await this.api.call<PasskeysAnswer>('GET', '/api/passkeys', { bearer })).passkeys;
  }

  /** Returns those that are left. What the passkey has signed stays valid. */
  async remove(credentialId: string): Promise<PasskeyList> {
    const options = { bearer: this.bearer, body: { credential_id: credentialId } };
    return (await this.api.call<PasskeysAnswer>('POST', '/api/passkeys/remove', options)).passkeys;
  }
}
