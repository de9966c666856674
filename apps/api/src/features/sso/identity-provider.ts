import { refuse } from '@freesign/domain';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import * as oidc from 'openid-client';
import { Log } from '../../platform/observability/log.ts';
import { wrongSetting } from '../../platform/settings/reader.ts';
import { Settings } from '../../platform/settings/settings.ts';
import type { Attempt } from './attempts.ts';
import { discover, withEitherClientAuth } from './discovery.ts';
import {
  causeOf,
  faultOfIssuer,
  faultOfSetup,
  isDenied,
  isProviderAway,
} from './provider-errors.ts';
import { readSsoSettings, type SsoSettings } from './sso-settings.ts';
import { isVerified, type Claims } from './verified-address.ts';

/** The page to which the provider sends people back. Operators register it, so it never changes. */
export const RETURN_PATH = '/requests/sso';
const DISCOVERY_LIFE_MS = 3600_000;

/** The organization's OpenID Connect provider, where `OIDC_ISSUER` names one. */
@Injectable()
export class IdentityProvider implements OnModuleInit {
  private readonly sso: SsoSettings | undefined;
  private discovered: { configuration: oidc.Configuration; at: number } | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {
    this.sso = readSsoSettings(settings.read);
  }

  /** Undefined where there is none. */
  get name(): string | undefined {
    return this.sso?.name;
  }

  /** A wrong issuer stops the start. One that is away does not, since signing does not need it. */
  async onModuleInit(): Promise<void> {
    if (!this.sso) return;
    try {
      this.discovered = { configuration: await discover(this.sso), at: Date.now() };
    } catch (error) {
      const fault = faultOfIssuer(error);
      if (fault) throw wrongSetting('OIDC_ISSUER', `must be the provider's issuer. ${fault}`);
      this.log.warn('OIDC_ISSUER does not answer. Each login will try it again.', causeOf(error));
    }
  }

  /** Where the browser goes to log in. */
  async authorizationUrl(attempt: Attempt, asksAgain: boolean): Promise<string> {
    return oidc.buildAuthorizationUrl(await this.configuration(), {
      redirect_uri: this.settings.publicUrl + RETURN_PATH,
      scope: 'openid email',
      state: attempt.state,
      nonce: attempt.nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(attempt.codeVerifier),
      code_challenge_method: 'S256',
      ...(asksAgain && { prompt: 'login' }),
    }).href;
  }

  /** Redeems the code in the query with which the browser came back. */
  async claimsFor(attempt: Attempt, query: string): Promise<{ issuer: string; claims: Claims }> {
    const configuration = await this.configuration();
    const returned = new URL(RETURN_PATH, this.settings.publicUrl);
    returned.search = query;
    if (returned.searchParams.get('state') !== attempt.state) {
      refuse('sso_failed', 'This answer belongs to another login. Log in again.');
    }
    try {
      const claims = await this.redeem(configuration, returned, attempt);
      return { issuer: configuration.serverMetadata().issuer, claims };
    } catch (error) {
      this.refuseFor(error);
    }
  }

  private async redeem(
    configuration: oidc.Configuration,
    returned: URL,
    attempt: Attempt,
  ): Promise<Claims> {
    const checks = {
      expectedState: attempt.state,
      expectedNonce: attempt.nonce,
      pkceCodeVerifier: attempt.codeVerifier,
    };
    const tokens = await withEitherClientAuth(this.required(), configuration, async (tried) => {
      const granted = await oidc.authorizationCodeGrant(tried, returned, checks);
      if (tried !== configuration) this.discovered = { configuration: tried, at: Date.now() };
      return granted;
    });
    const claims = tokens.claims();
    if (!claims) throw new Error('The provider gave no ID token.');
    if (isVerified(claims) || !configuration.serverMetadata().userinfo_endpoint) return claims;
    // The two are never merged: the flag of one must not vouch for the address of the other.
    return oidc.fetchUserInfo(configuration, tokens.access_token, claims.sub);
  }

  private required(): SsoSettings {
    return this.sso ?? refuse('sso_off', 'This server has no single sign-on. Use a mailed code.');
  }

  private async configuration(): Promise<oidc.Configuration> {
    const sso = this.required();
    const known = this.discovered;
    if (known && Date.now() - known.at < DISCOVERY_LIFE_MS) return known.configuration;
    const configuration = await discover(sso).catch((error) => this.refuseFor(error));
    this.discovered = { configuration, at: Date.now() };
    return configuration;
  }

  /** The sender learns what to do, and the operator's log gets the cause. */
  private refuseFor(error: unknown): never {
    if (isDenied(error)) {
      refuse('sso_denied', 'The login was cancelled, or your provider did not allow it.');
    }
    const fault = faultOfSetup(error);
    if (fault) {
      this.log.warn(fault, causeOf(error));
      refuse(
        'sso_unavailable',
        'Single sign-on is set up wrongly. Tell the operator, and use a mailed code for now.',
        { reason: 'setup' },
      );
    }
    this.log.warn('A login through OIDC_ISSUER failed.', causeOf(error));
    if (isProviderAway(error)) {
      refuse('sso_unavailable', 'Your provider does not answer. Try again, or use a mailed code.');
    }
    refuse('sso_failed', "Your provider's answer was used already, or is not valid. Log in again.");
  }
}
