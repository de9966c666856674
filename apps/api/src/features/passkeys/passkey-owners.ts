import { refuse } from '@freesign/domain';
import type { LoginAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { LoginTokens } from '../../platform/keys/login-tokens.ts';
import { Secrets } from '../../platform/keys/secrets.ts';

/** Not a sender's audience: neither token opens the other's routes. */
const AUDIENCE = 'freesign:passkeys';
const TOKEN_SECONDS = 15 * 60;

function refuseToken(): never {
  refuse('unauthorized', 'This token is wrong or has expired. Ask for a new code.');
}

/** Recognizes someone who has proved an address in order to manage its passkeys. */
@Injectable()
export class PasskeyOwners {
  private readonly tokens: LoginTokens;

  constructor(private readonly secrets: Secrets) {
    this.tokens = new LoginTokens(secrets, AUDIENCE);
  }

  /** An owner's code is stored unlike a sender's, so that neither passes as the other. */
  codeHmac(mailedCodeHmac: string): string {
    return this.secrets.hmac('code', 'passkeys', mailedCodeHmac);
  }

  tokenFor(email: string): Promise<LoginAnswer> {
    return this.tokens.issue(email, TOKEN_SECONDS);
  }

  /** The address that a token names. Refuses with `unauthorized` unless it is ours and valid. */
  async identify(token: string): Promise<string> {
    const { sub } = await this.tokens.claimsOf(token).catch(refuseToken);
    return sub;
  }
}
