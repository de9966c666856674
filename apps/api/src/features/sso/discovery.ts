import * as oidc from 'openid-client';
import type { SsoSettings } from './sso-settings.ts';

const TIMEOUT_SECONDS = 5;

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

/** Reads the provider's discovery document. ID tokens will be checked against its keys. */
export function discover(settings: SsoSettings): Promise<oidc.Configuration> {
  const { issuer, clientId } = settings;
  const execute = [oidc.enableNonRepudiationChecks];
  // The settings allow plain HTTP only on loopback.
  if (issuer.protocol === 'http:') execute.push(oidc.allowInsecureRequests);
  const options = { execute, timeout: TIMEOUT_SECONDS };
  return oidc.discovery(issuer, clientId, undefined, clientAuthOf(settings), options);
}
