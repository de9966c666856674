import * as oidc from 'openid-client';
import { issuerNamedIn, refusesOurClient, UnusableProvider } from './provider-errors.ts';
import type { SsoSettings } from './sso-settings.ts';

const TIMEOUT_SECONDS = 5;
const ENDPOINTS = ['authorization_endpoint', 'token_endpoint', 'jwks_uri'] as const;

function clientAuthOf({ clientSecret, clientAuth }: SsoSettings): oidc.ClientAuth {
  if (!clientSecret) return oidc.None();
  return (server, ...request) => {
    // The body comes first, since providers disagree on how the header is encoded.
    const isOffered = server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    const inBody = clientAuth === 'auto' ? isOffered : clientAuth === 'post';
    const method = inBody ? oidc.ClientSecretPost : oidc.ClientSecretBasic;
    return method(clientSecret)(server, ...request);
  };
}

function read(settings: SsoSettings, issuer: URL): Promise<oidc.Configuration> {
  const execute = [oidc.enableNonRepudiationChecks];
  // The settings allow plain HTTP only on loopback.
  if (issuer.protocol === 'http:') execute.push(oidc.allowInsecureRequests);
  const options = { execute, timeout: TIMEOUT_SECONDS };
  return oidc.discovery(issuer, settings.clientId, undefined, clientAuthOf(settings), options);
}

const withoutSlash = (url: string): string => url.replace(/\/$/, '');

/** Reads the provider's discovery document. ID tokens will be checked against its keys. */
export async function discover(settings: SsoSettings): Promise<oidc.Configuration> {
  const { issuer } = settings;
  const configuration = await read(settings, issuer).catch((error: unknown) => {
    // An issuer has the same document with and without a final slash. Its own spelling counts.
    const named = issuerNamedIn(error);
    if (!named || withoutSlash(named) !== withoutSlash(issuer.href)) throw error;
    return read(settings, new URL(named));
  });
  const metadata = configuration.serverMetadata();
  const schemes = ['https://', `${issuer.protocol}//`];
  const lacking = ENDPOINTS.find(
    (name) => !schemes.some((scheme) => String(metadata[name]).startsWith(scheme)),
  );
  if (lacking) throw new UnusableProvider(`Its discovery document has no HTTPS ${lacking}.`);
  return configuration;
}

/**
 * A client must authenticate in the way that it was registered with, and discovery does not say
 * which that is. So `auto` calls again with the secret in the header, where it was refused.
 */
export async function withEitherClientAuth<Result>(
  settings: SsoSettings,
  configuration: oidc.Configuration,
  call: (configuration: oidc.Configuration) => Promise<Result>,
): Promise<Result> {
  try {
    return await call(configuration);
  } catch (error) {
    const hasChoice = settings.clientAuth === 'auto' && settings.clientSecret;
    if (!hasChoice || !refusesOurClient(error)) throw error;
    return call(await discover({ ...settings, clientAuth: 'basic' }));
  }
}
