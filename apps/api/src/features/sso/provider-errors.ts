// What the errors of openid-client mean for a sender and for the operator.
import { messageOf } from '@freesign/crypto';
import * as oidc from 'openid-client';

/** A discovery document with which no login could succeed. */
export class UnusableProvider extends Error {}

// The codes with which a provider sends the browser back: RFC 6749, 4.1.2.1, and Core, 3.1.2.6.
const AWAY = ['server_error', 'temporarily_unavailable'];
const NOT_SET_UP = [
  'invalid_request',
  'invalid_scope',
  'unauthorized_client',
  'unsupported_response_type',
];
const DENIED = [
  'access_denied',
  'account_selection_required',
  'consent_required',
  'interaction_required',
  'login_required',
];

const cameBackWith = (codes: string[], error: unknown): boolean =>
  error instanceof oidc.AuthorizationResponseError && codes.includes(error.error);

export const isDenied = (error: unknown): boolean => cameBackWith(DENIED, error);

const isPassing = (status: number): boolean => status >= 500 || status === 408 || status === 429;

/** No answer came, or one that says to try later. */
export function isProviderAway(error: unknown): boolean {
  if (cameBackWith(AWAY, error)) return true;
  // That is how fetch() fails.
  if (error instanceof TypeError) return true;
  if (error instanceof oidc.ResponseBodyError) return isPassing(error.status);
  if (!(error instanceof oidc.ClientError)) return false;
  if (error.cause instanceof Response) return isPassing(error.cause.status);
  return error.code === 'OAUTH_TIMEOUT' || error.code === 'OAUTH_ABORT';
}

export function refusesOurClient(error: unknown): boolean {
  if (error instanceof oidc.WWWAuthenticateChallengeError) {
    // That one is the userinfo endpoint's, and is about the access token.
    const isOfToken = error.cause.some(({ parameters }) => parameters.error === 'invalid_token');
    return error.status === 401 && !isOfToken;
  }
  return error instanceof oidc.ResponseBodyError && /_client$/.test(error.error);
}

/** What the operator must mend, where logging in again cannot help. */
export function faultOfSetup(error: unknown): string | undefined {
  if (refusesOurClient(error)) {
    return 'The provider refused OIDC_CLIENT_ID, OIDC_CLIENT_SECRET or OIDC_CLIENT_AUTH.';
  }
  if (cameBackWith(NOT_SET_UP, error)) {
    return 'The provider must allow OIDC_CLIENT_ID the code flow and the scopes openid and email.';
  }
  if (error instanceof oidc.ClientError && error.code === 'OAUTH_UNSUPPORTED_OPERATION') {
    return 'The provider must sign ID tokens with RS256 or the like, and not encrypt them.';
  }
  return error instanceof UnusableProvider ? 'OIDC_ISSUER cannot be used.' : undefined;
}

/** What the discovery document calls its issuer, where that is not what was asked for. */
export function issuerNamedIn(error: unknown): string | undefined {
  if (!(error instanceof oidc.ClientError)) return undefined;
  if (error.code !== 'OAUTH_JSON_ATTRIBUTE_COMPARISON_FAILED') return undefined;
  return (error.cause as { body?: { issuer?: string } }).body?.issuer;
}

/** Why the address is no such issuer. Undefined where the provider may only be away. */
export function faultOfIssuer(error: unknown): string | undefined {
  if (error instanceof UnusableProvider) return error.message;
  if (!(error instanceof oidc.ClientError) || isProviderAway(error)) return undefined;
  const named = issuerNamedIn(error);
  if (named) return `The provider there calls itself ${JSON.stringify(named)}.`;
  const status = error.cause instanceof Response ? ` (HTTP ${error.cause.status})` : '';
  return `Its /.well-known/openid-configuration is no discovery document${status}.`;
}

/** The library's messages are general, and the detail is in their causes. */
export function causeOf(error: unknown): string {
  if (error instanceof oidc.ResponseBodyError || error instanceof oidc.AuthorizationResponseError) {
    return `The provider answered ${error.error.slice(0, 100)}.`;
  }
  if (error instanceof oidc.WWWAuthenticateChallengeError) {
    const code = error.cause[0]?.parameters.error ?? `HTTP ${error.status}`;
    return `The provider answered ${code.slice(0, 100)}.`;
  }
  const cause = error instanceof Error && error.cause instanceof Error && causeOf(error.cause);
  return cause ? `${messageOf(error)}: ${cause}` : messageOf(error);
}
