import * as oidc from 'openid-client';
import { asSentence, innermostCause } from '../../platform/checkup/cause.ts';
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { findingsOf } from '../../platform/checkup/probing.ts';
import { callOutside } from '../../platform/http/outside.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { discover, withEitherClientAuth } from './discovery.ts';
import { RETURN_PATH } from './identity-provider.ts';
import { causeOf, faultOfIssuer, isProviderAway, refusesOurClient } from './provider-errors.ts';
import { readSsoSettings, type SsoSettings } from './sso-settings.ts';

const SERVICE = 'Login provider';
const { ok, fail } = findingsOf(SERVICE, 'OIDC_ISSUER');
const TIMEOUT_MILLISECONDS = 5000;

function issuerFinding(error: unknown): ServiceFinding {
  const fault = faultOfIssuer(error);
  if (fault) return fail(fault, 'Give the issuer as its discovery document spells it.');
  const { cause } = error as Error;
  const reason =
    cause instanceof Response ? `It answered with HTTP ${cause.status}.` : innermostCause(error);
  return fail(
    `It cannot be used. ${reason}`,
    'Check that this machine can reach it. Until then, senders log in with a mailed code.',
  );
}

async function mustServeKeys({ jwks_uri: url }: oidc.ServerMetadata): Promise<void> {
  const call = { signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS), maxBytes: 1_000_000 };
  const answer = url && (await callOutside(url, call));
  if (!answer?.includes('"kty"')) throw new Error('It publishes no keys for its ID tokens.');
}

/** A provider checks who is asking, and then refuses the made-up code. Nobody is logged in. */
async function tryClient(
  sso: SsoSettings,
  configuration: oidc.Configuration,
  returnUrl: string,
): Promise<ServiceFinding | undefined> {
  const code = oidc.randomPKCECodeVerifier();
  const parameters = { code, code_verifier: code, redirect_uri: returnUrl };
  try {
    await withEitherClientAuth(sso, configuration, (tried) =>
      oidc.genericGrantRequest(tried, 'authorization_code', parameters),
    );
  } catch (error) {
    if (isProviderAway(error)) throw error;
    if (!refusesOurClient(error)) return undefined;
    return findingsOf(SERVICE, 'OIDC_CLIENT_SECRET').fail(
      `It refuses this client. ${asSentence(causeOf(error))}`,
      'Copy OIDC_CLIENT_ID and OIDC_CLIENT_SECRET from the provider again. If they are right, ' +
        'set OIDC_CLIENT_AUTH to post or basic.',
    );
  }
  return undefined;
}

/** A provider sends nobody to an address that it does not know. Most answer 400 instead. */
async function tryReturnUrl(
  configuration: oidc.Configuration,
  returnUrl: string,
): Promise<ServiceFinding | undefined> {
  const url = oidc.buildAuthorizationUrl(configuration, {
    redirect_uri: returnUrl,
    scope: 'openid email',
    state: oidc.randomState(),
    code_challenge: await oidc.calculatePKCECodeChallenge(oidc.randomPKCECodeVerifier()),
    code_challenge_method: 'S256',
    prompt: 'none',
  });
  const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
  const response = await fetch(url, { redirect: 'manual', signal });
  await response.body?.cancel();
  if (response.status !== 400) return undefined;
  return findingsOf(SERVICE, 'PUBLIC_URL').fail(
    'It refuses to begin a login that returns to this server (HTTP 400).',
    `Register ${returnUrl} with the provider, as a redirect URI of this client.`,
  );
}

/** Goes as far into a login as one can without a person. */
export async function probeLoginProvider(settings: Settings): Promise<ServiceFinding[]> {
  const sso = readSsoSettings(settings.read);
  if (!sso) return [];
  const returnUrl = settings.publicUrl + RETURN_PATH;
  try {
    const configuration = await discover(sso);
    await mustServeKeys(configuration.serverMetadata());
    const fault =
      (await tryClient(sso, configuration, returnUrl)) ??
      (await tryReturnUrl(configuration, returnUrl));
    const works = 'publishes its keys, and refused neither the client nor the return address.';
    return [fault ?? ok(`${sso.issuer.host} ${works}`)];
  } catch (error) {
    return [issuerFinding(error)];
  }
}
