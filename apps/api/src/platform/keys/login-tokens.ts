import type { LoginAnswer } from '@freesign/evidence';
import { jwtVerify, SignJWT, type JWTPayload } from 'jose';
import type { Secrets } from './secrets.ts';

const ALGORITHM = 'HS256';

/** JWTs that name a proven address. A token of one audience opens no route of another. */
export class LoginTokens {
  constructor(
    private readonly secrets: Secrets,
    private readonly audience: string,
  ) {}

  async issue(email: string, seconds: number, claims: JWTPayload = {}): Promise<LoginAnswer> {
    const expiry = Math.floor(Date.now() / 1000) + seconds;
    const token = await new SignJWT(claims)
      .setProtectedHeader({ alg: ALGORITHM })
      .setSubject(email)
      .setAudience(this.audience)
      .setExpirationTime(expiry)
      .sign(this.secrets.jwtKey);
    return { token, expires_at: new Date(expiry * 1000).toISOString() };
  }

  /** Rejects unless the token is ours, of this audience, and has not expired. */
  async claimsOf<Claims extends { sub: string }>(token: string): Promise<Claims> {
    const expected = { algorithms: [ALGORITHM], audience: this.audience, requiredClaims: ['sub'] };
    return (await jwtVerify<Claims>(token, this.secrets.jwtKey, expected)).payload;
  }
}
