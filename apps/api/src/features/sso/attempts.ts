import { refuse } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { randomNonce, randomPKCECodeVerifier, randomState } from 'openid-client';
import { Secrets } from '../../platform/keys/secrets.ts';

const CONTEXT = 'sso-attempt/1';
const LIFE_MS = 15 * 60_000;

/** What ties a provider's answer to the browser that went there. */
export interface Attempt {
  state: string;
  nonce: string;
  codeVerifier: string;
  expiresAt: number;
}

/** The browser keeps its attempt, encrypted. So any process can finish it, and none stores it. */
@Injectable()
export class Attempts {
  constructor(private readonly secrets: Secrets) {}

  begin(): { attempt: Attempt; encrypted: string } {
    const attempt = {
      state: randomState(),
      nonce: randomNonce(),
      codeVerifier: randomPKCECodeVerifier(),
      expiresAt: Date.now() + LIFE_MS,
    };
    return { attempt, encrypted: this.secrets.encrypt(CONTEXT, attempt) };
  }

  open(encrypted: string): Attempt {
    let attempt: Attempt;
    try {
      attempt = this.secrets.decrypt<Attempt>(CONTEXT, encrypted);
    } catch {
      refuse('invalid_attempt', 'This login was not begun on this server. Log in again.');
    }
    if (attempt.expiresAt > Date.now()) return attempt;
    refuse('sso_expired', 'This login took more than 15 minutes. Log in again.');
  }
}
