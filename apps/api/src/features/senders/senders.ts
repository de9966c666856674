import { refuse } from '@freesign/domain';
import type { LoginAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { jwtVerify, SignJWT } from 'jose';
import { Secrets } from '../../platform/keys/secrets.ts';

const ALGORITHM = 'HS256';
const AUDIENCE = 'freesign:sender';
const TOKEN_SECONDS = 12 * 3600;

/** Someone who has proved an address, and may ask others to sign. */
export interface Sender {
  email: string;
  /** The same in all of a sender's requests, so that they can be listed. */
  hmac: string;
}

function refuseToken(): never {
  refuse('unauthorized', 'This token is wrong or has expired. Prove your address again.');
}

/** Issues and checks senders' tokens. There are no accounts: a JWT names the proven address. */
@Injectable()
export class Senders {
  constructor(private readonly secrets: Secrets) {}

  async tokenFor(email: string): Promise<LoginAnswer> {
    const expiry = Math.floor(Date.now() / 1000) + TOKEN_SECONDS;
    const token = await new SignJWT()
      .setProtectedHeader({ alg: ALGORITHM })
      .setSubject(email)
      .setAudience(AUDIENCE)
      .setExpirationTime(expiry)
      .sign(this.secrets.jwtKey);
    return { token, expires_at: new Date(expiry * 1000).toISOString() };
  }

  /** Refuses with `unauthorized` unless the token is ours and still valid. */
  async identify(token: string): Promise<Sender> {
    const expected = { algorithms: [ALGORITHM], audience: AUDIENCE };
    const { payload } = await jwtVerify(token, this.secrets.jwtKey, expected).catch(refuseToken);
    const email = payload.sub ?? refuseToken();
    return { email, hmac: this.secrets.emailHmac('senders', email) };
  }
}
