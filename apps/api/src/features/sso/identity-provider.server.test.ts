// How providers differ from each other, within what OpenID Connect allows.
import 'reflect-metadata';
import { startProvider, visitProvider } from '../../../../../test/support/oidc.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { SettingsReader } from '../../platform/settings/reader.ts';
import { Attempts } from './attempts.ts';
import { IdentityProvider } from './identity-provider.ts';
import { probeLoginProvider } from './probe-provider.ts';

const publicUrl = 'http://localhost';
const account = 'ada@example.com';
const { attempt } = new Attempts(new Secrets('aa')).begin();

let provider, warnings;
beforeAll(async () => {
  provider = await startProvider({ enabledJWA: { idTokenSigningAlgValues: ['RS256', 'HS256'] } });
});
beforeEach(() => {
  provider.intercept = undefined;
  warnings = [];
});

async function started(changes = {}) {
  const read = new SettingsReader({ ...provider.settings, ...changes });
  const ours = new IdentityProvider({ read, publicUrl }, { warn: (text) => warnings.push(text) });
  await ours.onModuleInit();
  return ours;
}

async function logIn(ours) {
  const url = await ours.authorizationUrl(attempt, false);
  return ours.claimsFor(attempt, await visitProvider(url, { account }));
}

function answer(response, status, body) {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  return true;
}

async function discoveryWith(changes) {
  const real = await (await fetch(`${provider.issuer}/.well-known/openid-configuration`)).json();
  provider.intercept = (_, response) => answer(response, 200, { ...real, ...changes });
}

it('moves the secret to the header for a client that was registered so', async () => {
  let refusals = 0;
  provider.intercept = ({ url, headers }, response) => {
    if (url !== '/token' || headers.authorization) return false;
    refusals += 1;
    return answer(response, 401, { error: 'invalid_client' });
  };
  const ours = await started();
  const logins = [await logIn(ours), await logIn(ours)];
  expect([logins.map(({ claims }) => claims.email), refusals]).toEqual([[account, account], 1]);
  const read = new SettingsReader(provider.settings);
  expect(await probeLoginProvider({ read, publicUrl })).toMatchObject([{ state: 'ok' }]);
  await expect(logIn(await started({ OIDC_CLIENT_AUTH: 'post' }))).rejects.toThrow(
    'set up wrongly',
  );
});

it("takes the issuer's own final slash, and no other difference", async () => {
  await discoveryWith({ issuer: `${provider.issuer}/staff/` });
  const OIDC_ISSUER = `${provider.issuer}/staff/.well-known/openid-configuration`;
  await started({ OIDC_ISSUER });
  expect(warnings).toEqual([]);
  await expect(started({ OIDC_ISSUER: `${provider.issuer}/sta` })).rejects.toThrow('calls itself');
});

it('does not start with a discovery document that lacks an endpoint', async () => {
  await discoveryWith({ jwks_uri: undefined });
  await expect(started()).rejects.toThrow(/OIDC_ISSUER.*jwks_uri/);
});

it.each([
  ['login_required', 'did not allow it'],
  ['temporarily_unavailable', 'does not answer'],
  ['invalid_scope', 'set up wrongly'],
  ['something_new', 'not valid'],
])('explains the error %s', async (error, words) => {
  const query = new URLSearchParams({ error, state: attempt.state, iss: provider.issuer });
  await expect((await started()).claimsFor(attempt, `${query}`)).rejects.toThrow(words);
});

it('does not blame the secret for an access token that userinfo refuses', async () => {
  const challenge = { 'www-authenticate': 'Bearer error="invalid_token"' };
  provider.intercept = ({ url }, response) =>
    url === '/me' && response.writeHead(401, challenge).end();
  await expect(logIn(await started())).rejects.toMatchObject({ code: 'sso_failed' });
});

it('tells the operator of ID tokens that are signed with the secret', async () => {
  provider.register(publicUrl, { id_token_signed_response_alg: 'HS256' });
  await expect(logIn(await started())).rejects.toThrow('set up wrongly');
  expect(warnings).toEqual([expect.stringContaining('RS256')]);
});
