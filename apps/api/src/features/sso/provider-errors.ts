// What the errors of openid-client mean for a sender and for the operator.
import { messageOf } from '@freesign/crypto';
import * as oidc from 'openid-client';

const isPassing = (status: number): boolean => status >= 500 || status === 408 || status === 429;

/** No answer came, or one that says to try later. */
export function isProviderAway(error: unknown): boolean {
  // That is how fetch() fails.
  if (error instanceof TypeError) return true;
  if (error instanceof oidc.ResponseBodyError) return isPassing(error.status);
  if (!(error instanceof oidc.ClientError)) return false;
  if (error.cause instanceof Response) return isPassing(error.cause.status);
  return error.code === 'OAUTH_TIMEOUT' || error.code === 'OAUTH_ABORT';
}

export function refusesOurClient(error: unknown): boolean {
  if (error instanceof oidc.WWWAuthenticateChallengeError) return error.status === 401;
  return error instanceof oidc.ResponseBodyError && /_client$/.test(error.error);
}

/** Why the address is no such issuer. Undefined where the provider may only be away. */
export function faultOfIssuer(error: unknown): string | undefined {
  if (!(error instanceof oidc.ClientError) || isProviderAway(error)) return undefined;
  if (error.code === 'OAUTH_JSON_ATTRIBUTE_COMPARISON_FAILED') {
    const { body } = error.cause as { body?: { issuer?: string } };
    return `The provider there calls itself ${JSON.stringify(body?.issuer)}.`;
  }
  const status = error.cause instanceof Response ? ` (HTTP ${error.cause.status})` : '';
  return `Its /.well-known/openid-configuration is no discovery document${status}.`;
}

/** The library's messages are general, and the detail is in their causes. */
export function causeOf(error: unknown): string {
  if (error instanceof oidc.ResponseBodyError || error instanceof oidc.AuthorizationResponseError) {
    return `The provider answered ${error.error.slice(0, 100)}.`;
  }
  const cause = error instanceof Error && error.cause instanceof Error && causeOf(error.cause);
  return cause ? `${messageOf(error)}: ${cause}` : messageOf(error);
}
