import { generateKeyPairSync } from 'node:crypto';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { jest } from '@jest/globals';
import Provider from 'oidc-provider';

const CLIENT = { client_id: 'freesign', client_secret: 'a secret+with/signs' };

const LOGIN_PAGE = `<!doctype html><title>Provider</title><form method="post">
<input name="account"><button>Log in</button>
<button name="cancel" value="1">Cancel</button></form>`;

/** In place of oidc-provider's own pages, which load a font from another host. */
async function interact(provider, request, response) {
  if (request.method === 'GET')
    return response.setHeader('content-type', 'text/html').end(LOGIN_PAGE);
  const form = new URLSearchParams(await text(request));
  const finish = (result) => provider.interactionFinished(request, response, result);
  if (form.has('cancel')) return finish({ error: 'access_denied' });
  const accountId = form.get('account');
  const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
  grant.addOIDCScope('openid email');
  return finish({ login: { accountId }, consent: { grantId: await grant.save() } });
}

/**
 * oidc-provider on loopback. An account is its verified address, unless `accounts` has other claims
 * for it. `register` names our server, once its port is known.
 */
export async function startProvider(options = {}) {
  const http = createServer();
  await new Promise((listening) => http.listen(0, '127.0.0.1', listening));
  cleanUps.push(() => new Promise((closed) => http.close(closed).closeAllConnections()));
  const issuer = `http://127.0.0.1:${http.address().port}`;
  const key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey;
  const accounts = {};
  let provider, handle;
  const register = (publicUrl, client = {}) => {
    // It warns that it keeps its sessions in memory.
    const warning = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    provider = new Provider(issuer, {
      clients: [{ ...CLIENT, ...client, redirect_uris: [`${publicUrl}/requests/sso`] }],
      jwks: { keys: [key.export({ format: 'jwk' })] },
      cookies: { keys: ['for tests'] },
      claims: { email: ['email', 'email_verified'] },
      features: { devInteractions: { enabled: false } },
      pkce: { required: () => true },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      findAccount: (_, sub) => ({
        accountId: sub,
        claims: () => ({ sub, ...(accounts[sub] ?? { email: sub, email_verified: true }) }),
      }),
      ...options,
    });
    warning.mockRestore();
    handle = provider.callback();
  };
  register('http://localhost');
  const state = {
    issuer,
    accounts,
    register,
    isAway: false,
    /** Sees each request first, and returns true where it has answered it. */
    intercept: undefined,
    settings: {
      OIDC_ISSUER: issuer,
      OIDC_CLIENT_ID: CLIENT.client_id,
      OIDC_CLIENT_SECRET: CLIENT.client_secret,
    },
  };
  http.on('request', (request, response) => {
    if (state.isAway) return response.writeHead(503).end();
    if (state.intercept?.(request, response)) return;
    if (request.url.startsWith('/interaction/')) return interact(provider, request, response);
    return handle(request, response);
  });
  return state;
}

/** Does at the provider what a browser would, and returns the query with which it comes back. */
export async function visitProvider(authorizationUrl, form) {
  const cookies = new Map();
  let url = new URL(authorizationUrl);
  while (url.pathname !== '/requests/sso') {
    const isForm = url.pathname.startsWith('/interaction/');
    const response = await fetch(url, {
      redirect: 'manual',
      headers: { cookie: [...cookies.values()].join('; ') },
      ...(isForm && { method: 'POST', body: new URLSearchParams(form) }),
    });
    const body = await response.text();
    if (!response.headers.has('location')) throw new Error(`The provider answered: ${body}`);
    for (const cookie of response.headers.getSetCookie()) {
      cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
    }
    url = new URL(response.headers.get('location'), url);
  }
  return url.search;
}
