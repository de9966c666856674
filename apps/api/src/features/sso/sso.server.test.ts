import { startProvider, visitProvider } from '../../../../../test/support/oidc.ts';
import { Envelope, newKey, outcome } from '../../../../../test/support/protocol.ts';
import { newSender, tokenFor } from '../../../../../test/support/requests.ts';
import {
  eventually,
  freesign,
  newAddress,
  startServer,
  useServer,
} from '../../../../../test/support/server.ts';

let provider;
const server = useServer(async () => {
  provider = await startProvider();
  return { ...provider.settings, OIDC_NAME: 'Acme', SENDERS: 'example.com' };
});
beforeAll(() => provider.register(server.url));

const begin = (on = server) => on.request('/api/senders/sso', { body: {} });
const finish = (body, on = server) => on.request('/api/senders/sso/verify', { body });
const call = (token, path, body) =>
  server.request(path, { body, headers: { authorization: `Bearer ${token}` } });

/** What a browser holds when it is back from the provider. */
async function trip(form, change = (url) => url) {
  const { authorization_url, attempt } = (await begin()).body;
  return { attempt, query: await visitProvider(change(authorization_url), form) };
}
const logIn = async (account) => finish(await trip({ account }));

const another = (changes) =>
  startServer({
    ...server.settings,
    DATABASE_URL: server.databaseUrl(),
    PUBLIC_URL: server.url,
    ...changes,
  });

it('logs in the same sender as a code does, for 12 hours, and no other', async () => {
  const sender = await newSender(server);
  const { request_id } = await sender.ask(1);
  expect((await server.get('/api/consent')).sso).toEqual({ name: 'Acme' });
  const { token, email, expires_at } = (await logIn(sender.email.toUpperCase())).body;
  expect(email).toBe(sender.email);
  expect(Math.round((Date.parse(expires_at) - Date.now()) / 3_600_000)).toBe(12);
  expect((await call(token, '/api/requests')).body.requests).toMatchObject([{ request_id }]);
  const other = (await logIn(newAddress())).body.token;
  expect((await call(other, '/api/requests')).body.requests).toEqual([]);

  await sender.call('/api/senders/logout', {});
  expect(await outcome(call(token, '/api/requests'))).toBe('401 unauthorized');
  expect(await outcome(call((await logIn(email)).body.token, '/api/requests'))).toBe('200');
});

it('never signs', async () => {
  const [sender, session] = [await newSender(server), newKey()];
  const { email } = sender;
  const { recipients } = await sender.ask(1, { recipients: [{ name: 'A', email, fields: [] }] });
  const link = recipients[0].signing_url?.split('/').at(-1) ?? (await tokenFor(server, sender));
  const { expected_sha256: hash } = await server.get(`/api/sign/${link}`);
  const { body } = await server.request(`/api/sign/${link}/envelopes`, {
    body: { document_sha256: hash, session_pubkey_jwk: session.jwk },
  });
  const envelope = new Envelope(server, { id: body.envelope_id, email, hash, session });
  const from = { sender_token: (await logIn(email)).body.token };
  const moved = envelope.post('otp/move', from, envelope.headers('otp.verify'));
  expect(await outcome(moved)).toBe('403 otp_not_movable');
});

it.each([
  [{ email: 'ada@example.com', email_verified: false }, '403 sso_address_unverified'],
  [{ email: 'ada@example.com' }, '403 sso_address_unverified'],
  [{ email_verified: true }, '403 sso_address_unverified'],
  [{ email: 'ada@example.org', email_verified: true }, '403 sender_not_allowed'],
])('refuses %j', async (claims, expected) => {
  provider.accounts.someone = claims;
  expect(await outcome(logIn('someone'))).toBe(expected);
});

it('takes an answer once, and only for the attempt that asked for it', async () => {
  const [mine, theirs] = [await trip({ account: newAddress() }), await trip({ account: 'x' })];
  expect(await outcome(finish({ ...mine, query: theirs.query }))).toBe('400 sso_failed');
  const mixed = new URLSearchParams(mine.query);
  mixed.set('code', new URLSearchParams(theirs.query).get('code'));
  expect(await outcome(finish({ ...mine, query: `${mixed}` }))).toBe('400 sso_failed');
  expect([await outcome(finish(mine)), await outcome(finish(mine))]).toEqual([
    '200',
    '400 sso_failed',
  ]);
  const otherNonce = await trip({ account: newAddress() }, (url) => url.replace('nonce=', '$&x'));
  expect(await outcome(finish(otherNonce))).toBe('400 sso_failed');
});

it('names a cancelled login, bad input, and a provider that is away', async () => {
  expect(await outcome(finish(await trip({ cancel: '1' })))).toBe('403 sso_denied');
  const back = await trip({ account: newAddress() });
  expect(await outcome(finish({ ...back, attempt: '1.AAAA' }))).toBe('400 invalid_attempt');
  expect(await outcome(finish({ ...back, query: 7 }))).toBe('400 invalid_query');
  expect(await outcome(finish({ ...back, query: '' }))).toBe('400 sso_failed');
  provider.isAway = true;
  const whileAway = await outcome(finish(back));
  provider.isAway = false;
  expect([whileAway, await outcome(finish(back))]).toEqual(['503 sso_unavailable', '200']);
});

it('starts while the provider is away, and finishes a login of another process', async () => {
  provider.isAway = true;
  const second = await another({ OIDC_CLIENT_AUTH: 'basic' });
  const whileAway = await outcome(begin(second));
  provider.isAway = false;
  expect(whileAway).toBe('503 sso_unavailable');
  expect(await outcome(finish(await trip({ account: newAddress() }), second))).toBe('200');
  await second.stop();
});

it('tells the operator of a wrong secret', async () => {
  const second = await another({ OIDC_CLIENT_SECRET: 'not-this-one' });
  const answer = finish(await trip({ account: newAddress() }), second);
  expect(await outcome(answer)).toBe('503 sso_unavailable');
  await eventually(() => second.run.stderr.includes('OIDC_CLIENT_SECRET'), 5);
  expect((await second.stop()).stderr).not.toContain('not-this-one');
});

it('does not start with an issuer that the provider disowns', async () => {
  const { status, stderr } = await freesign(['serve'], {
    ...server.settings,
    DATABASE_URL: server.databaseUrl(),
    OIDC_ISSUER: `${provider.issuer}/realms/none`,
  });
  expect([status === 0, stderr]).toEqual([false, expect.stringMatching(/OIDC_ISSUER.*HTTP 404/)]);
});

it('stores no address in plain, and erasing ends the login', async () => {
  const { token, email } = (await logIn(newAddress())).body;
  expect(JSON.stringify(await server.sql('SELECT * FROM events'))).not.toContain(email);
  const listed = await freesign(['erase', email, '--json'], server.settings);
  expect(JSON.parse(listed.stdout).logins).toMatchObject([
    { is_address_proved: true, events: [{ data: { issuer: provider.issuer } }] },
  ]);
  expect((await freesign(['erase', email, '--yes'], server.settings)).status).toBe(0);
  expect(await outcome(call(token, '/api/requests'))).toBe('401 unauthorized');
});
