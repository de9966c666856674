import type { P256Jwk } from '@freesign/crypto';
import { refuse, refuseMove, sessionKeyHash, type EnteredCode } from '@freesign/domain';
import type { LoginAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { LoginTokens } from '../../platform/keys/login-tokens.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { AllowedSenders } from './allowed-senders.ts';
import { ApiKeys, isApiKey } from './api-keys.ts';
import { SenderLogouts } from './sender-logouts.ts';

const AUDIENCE = 'freesign:sender';
const TOKEN_SECONDS = 12 * 3600;
const REMEMBERED_SECONDS = 30 * 24 * 3600;
/** However long the token lasts, it signs only while its code is this fresh. */
const MOVABLE_SECONDS = 15 * 60;

/** Someone who has proved an address, and may ask others to sign. */
export interface Sender {
  email: string;
  /** The same in all of a sender's requests, so that they can be listed. */
  hmac: string;
  /** A program is calling, with one of the sender's keys. */
  usesApiKey?: boolean;
}

/** A sender's code that was entered rightly, and what they asked for with it. */
interface Login {
  email: string;
  challengeId: string;
  verifiedAt: string;
  sessionKey?: P256Jwk;
  remember?: boolean;
}

/** A token of the first release has only its subject. */
interface Claims {
  sub: string;
  /** How often the sender had logged out when it was issued. */
  logouts?: number;
  otp?: { id: string; verified_at: string; session_key_sha256: string };
}

function refuseToken(): never {
  refuse('unauthorized', 'This token is wrong or has expired. Prove your address again.');
}

/** Issues and checks senders' tokens. There are no accounts: a JWT names the proven address. */
@Injectable()
export class Senders {
  private readonly tokens: LoginTokens;

  constructor(
    private readonly secrets: Secrets,
    private readonly allowed: AllowedSenders,
    private readonly logouts: SenderLogouts,
    private readonly keys: ApiKeys,
  ) {
    this.tokens = new LoginTokens(secrets, AUDIENCE);
  }

  async tokenFor(login: Login): Promise<LoginAnswer> {
    const { email, challengeId, verifiedAt, sessionKey, remember } = login;
    const { count, lastAt } = await this.logouts.of(email);
    // A code can be entered again while it lasts, which must not undo a logout.
    if (lastAt && verifiedAt <= lastAt) {
      refuse('otp_expired', 'This code was used before you logged out. Ask for a new one.');
    }
    const otp: Claims['otp'] = sessionKey && {
      id: challengeId,
      verified_at: verifiedAt,
      session_key_sha256: sessionKeyHash(sessionKey),
    };
    const seconds = remember ? REMEMBERED_SECONDS : TOKEN_SECONDS;
    return this.tokens.issue(email, seconds, { logouts: count, otp });
  }

  /** Refuses with `unauthorized` unless the token or API key is ours and still valid. */
  async identify(token: string): Promise<Sender> {
    const usesApiKey = isApiKey(token);
    const email = usesApiKey ? await this.keys.use(token) : (await this.claimsOf(token)).sub;
    return { email, hmac: this.secrets.emailHmac('senders', email), usesApiKey };
  }

  /** The code for which a token was issued, so that a sender who also signs needs no second one. */
  async codeBehind(token: string): Promise<{ email: string; code: EnteredCode }> {
    if (isApiKey(token)) refuseMove('An API key never signs.');
    const { sub: email, otp } = await this.claimsOf(token);
    if (!otp) refuseMove('Only a token from a code that was entered with a session key can sign.');
    const code = {
      from: otp.id,
      challengeId: otp.id,
      verifiedAt: otp.verified_at,
      sessionKeyHash: otp.session_key_sha256,
      lifeSeconds: MOVABLE_SECONDS,
    };
    return { email, code };
  }

  private async claimsOf(token: string): Promise<Claims> {
    const payload = await this.tokens.claimsOf<Claims>(token).catch(refuseToken);
    this.allowed.check(payload.sub);
    const { count } = await this.logouts.of(payload.sub);
    if ((payload.logouts ?? 0) !== count) {
      refuse('unauthorized', 'You have logged out everywhere. Prove your address again.');
    }
    return payload;
  }
}
