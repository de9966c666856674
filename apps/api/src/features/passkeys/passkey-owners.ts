import { refuse } from '@freesign/domain';
import type { LoginAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { jwtVerify, SignJWT } from 'jose';
import { Secrets } from '../../platform/keys/secrets.ts';

const ALGORITHM = 'HS256';
/** Not a sender's audience: neither token opens the other's routes. */
const AUDIENCE = 'freesign:passkeys';
const TOKEN_SECONDS = 15 * 60;

function refuseToken(): never {
  refuse('unauthorized', 'This token is wrong or has expired. Ask for a new code.');
}

/** Recognizes someone who has proved an address in order to manage its passkeys. */
@Injectable()
export class PasskeyOwners {
  constructor(private readonly secrets: Secrets) {}

  /** An owner's code is stored unlike a sender's, so that neither passes as the other. */
  codeHmac(mailedCodeHmac: string): string {
    return this.secrets.hmac('code', 'passkeys', mailedCodeHmac);
  }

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

  /** The address that a token names. Refuses with `unauthorized` unless it is ours and valid. */
  async identify(token: string): Promise<string> {
    const expected = { algorithms: [ALGORITHM], audience: AUDIENCE };
    const { payload } = await jwtVerify(token, this.secrets.jwtKey, expected).catch(refuseToken);
    return payload.sub ?? refuseToken();
  }
}
