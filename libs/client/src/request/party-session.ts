import { generateDeviceKey, type DeviceKey } from '@freesign/crypto';
import { refuse, type SessionAction } from '@freesign/domain';
import type {
  CodeSentAnswer,
  LinkAnswer,
  PersonalTokenAnswer,
  SessionAnswer,
} from '@freesign/evidence';
import type { Api, CallOptions } from '../api.ts';
import type { Session } from '../session-headers.ts';
import { sixDigits } from '../steps/mailed-code.ts';

/** The recipient at a position, from 1. */
export function recipientAt(request: LinkAnswer, position: number): LinkAnswer['recipients'][0] {
  const recipient = request.recipients.find((each) => each.position === position);
  if (!recipient) refuse('recipient_not_found', `This request has no signer ${position}.`);
  return recipient;
}

/** An envelope for one recipient, on the version that `request` names. */
export async function openSession(
  api: Api,
  token: string,
  request: LinkAnswer,
  { position, purpose, key }: { position: number; purpose: 'sign' | 'vouch'; key?: DeviceKey },
): Promise<Session> {
  key ??= await generateDeviceKey();
  const body = {
    position,
    purpose,
    document_sha256: request.version.sha256,
    session_pubkey_jwk: key.jwk,
    // The parties follow a request by its link, so nobody needs to find a turn by its original.
    listed: false,
  };
  const answer = await api.call<SessionAnswer>('POST', `/api/d/${token}/envelopes`, { body });
  return { envelopeId: answer.envelope_id, key };
}

/**
 * What a recipient can do besides signing. The link alone allows none of it: it takes the session
 * in which they signed, or a new one and a mailed code.
 *
 * @example
 * const party = await PartySession.begin(api, token, request, 2);
 * await party.sendCode(email);
 * await party.confirmCode(code);
 * await party.decline('The rent is wrong.');
 */
export class PartySession {
  private awaited?: { signer_id: string; email: string };

  /** For a session whose address is proved already, such as `RequestTurn.sessionOf(record)`. */
  constructor(
    private readonly api: Api,
    readonly session: Session,
  ) {}

  /** A session that can never sign. */
  static async begin(
    api: Api,
    token: string,
    request: LinkAnswer,
    position: number,
  ): Promise<PartySession> {
    const session = await openSession(api, token, request, { position, purpose: 'vouch' });
    return new PartySession(api, session);
  }

  async sendCode(email: string, turnstileToken?: string): Promise<void> {
    const { signer_id } = await this.post<CodeSentAnswer>('otp', 'otp.request', {
      body: { email, turnstile_token: turnstileToken, language: this.api.language },
      once: true,
    });
    this.awaited = { signer_id, email };
  }

  async confirmCode(typed: string): Promise<void> {
    if (!this.awaited) refuse('otp_not_found', 'Ask for a code first.');
    const body = { ...this.awaited, otp_code: sixDigits(typed) };
    await this.post('otp/verify', 'otp.verify', { body });
  }

  /** Ends the request for everyone. The server reads the reason, and mails it. */
  decline(reason: string): Promise<LinkAnswer> {
    return this.post('decline', 'decline', { body: { reason } });
  }

  /** Only for a hash that this device has verified. A confirmed request is final. */
  confirm(finalSha256: string): Promise<LinkAnswer> {
    return this.post('confirm', 'confirm', { body: { final_pdf_sha256: finalSha256 } });
  }

  /** Takes a `VersionError`'s position and reason. */
  dispute(position: number, reason: string): Promise<LinkAnswer> {
    return this.post('dispute', 'dispute', { body: { position, reason } });
  }

  /** The token for `fetchBundle`. */
  async personalToken(): Promise<string> {
    return (await this.post<PersonalTokenAnswer>('personal-token', 'personal-token')).token;
  }

  private post<Answer>(route: string, action: SessionAction, more?: CallOptions): Promise<Answer> {
    const path = `/api/envelopes/${this.session.envelopeId}/${route}`;
    return this.api.call('POST', path, { ...more, as: [this.session, action] });
  }
}
