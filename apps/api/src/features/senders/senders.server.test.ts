import { Envelope, newKey, outcome } from '../../../../../test/support/protocol.ts';
import { newSender, takeTurn, tokenFor } from '../../../../../test/support/requests.ts';
import { freesign, newAddress, useServer } from '../../../../../test/support/server.ts';

const server = useServer({ SENDERS: 'Example.com, ada@example.org' });

const list = (token) =>
  outcome(server.request('/api/requests', { headers: { authorization: `Bearer ${token}` } }));

/** Returns a way to enter a new code, as often as one likes. */
async function codeFor(email) {
  const { challenge_id } = (await server.request('/api/senders/otp', { body: { email } })).body;
  const otp_code = await server.codeFor(email);
  return (more) =>
    server.request('/api/senders/otp/verify', { body: { challenge_id, email, otp_code, ...more } });
}

async function envelopeOf(token, session) {
  const { recipient, expected_sha256: hash } = await server.get(`/api/sign/${token}`);
  const { body } = await server.request(`/api/sign/${token}/envelopes`, {
    body: { document_sha256: hash, session_pubkey_jwk: session.jwk },
  });
  return new Envelope(server, { id: body.envelope_id, email: recipient.email, hash, session });
}

async function move(envelope, body) {
  const answer = await envelope.post('otp/move', body, envelope.headers('otp.verify'));
  envelope.answers['otp/verify'] = answer.body;
  envelope.signerId = answer.body.signer_id;
  return outcome(answer);
}

async function finish(envelope) {
  for (const step of ['sign', 'seal', 'finalize']) {
    expect(await outcome(envelope[step]())).toBe('200');
  }
}

/** The link's token of a new request to one address. */
async function invite(sender, email) {
  const { recipients } = await sender.ask(1, { recipients: [{ name: 'A', email, fields: [] }] });
  return recipients[0].signing_url?.split('/').at(-1) ?? tokenFor(server, { email });
}

it('admits only the addresses and domains in SENDERS, and mails no other', async () => {
  const ask = (email) => outcome(server.request('/api/senders/otp', { body: { email } }));
  for (const email of ['x@example.com', 'Ada@example.org', 'ada+1@example.org']) {
    expect(await ask(email)).toBe('200');
  }
  for (const email of ['bob@example.org', 'x@sub.example.com', 'x@notexample.com']) {
    expect(await ask(email)).toBe('403 sender_not_allowed');
    expect(server.mails().filter(({ to }) => to === email)).toEqual([]);
  }
  expect(
    await outcome((await Envelope.after('create', server, { email: 'x@y.example' })).otp()),
  ).toBe('200');
});

it('offers no single sign-on without a provider', async () => {
  expect((await server.get('/api/consent')).sso).toBeNull();
  expect(await outcome(server.request('/api/senders/sso', { body: {} }))).toBe('409 sso_off');
});

it('does not start with a SENDERS that it cannot read', async () => {
  const { status, stderr } = await freesign(['serve'], {
    ...server.settings,
    SENDERS: 'https://example.com',
  });
  expect([status === 0, stderr]).toEqual([false, expect.stringContaining('SENDERS must list')]);
});

it('remembers a sender for 30 days, until they log out everywhere', async () => {
  const [sender, other] = [await newSender(server), await newSender(server)];
  const enter = await codeFor(sender.email);
  const hoursOf = ({ body }) => Math.round((Date.parse(body.expires_at) - Date.now()) / 3_600_000);
  const remembered = await enter({ remember: true });
  expect([hoursOf(remembered), hoursOf(await enter())]).toEqual([720, 12]);

  expect(await outcome(sender.call('/api/senders/logout', {}))).toBe('200');
  expect([await list(sender.token), await list(remembered.body.token)]).toEqual([
    '401 unauthorized',
    '401 unauthorized',
  ]);
  expect(await outcome(enter())).toBe('400 otp_expired');
  expect(await list(other.token)).toBe('200');
  expect(await list((await newSender(server, sender.email)).token)).toBe('200');
});

it("moves a signer's code within one request and one device", async () => {
  const [sender, email] = [await newSender(server), newAddress()];
  const token = await invite(sender, email);
  const first = await takeTurn(server, token, ['otp']);
  const from = { from_envelope_id: first.id };
  const second = await envelopeOf(token, first.session);
  expect(await move(second, from)).toBe('403 otp_not_movable');
  await first.verify();

  const elsewhere = await envelopeOf(await invite(sender, email), first.session);
  expect(await move(elsewhere, from)).toBe('403 otp_not_movable');
  expect(await move(await envelopeOf(token, newKey()), from)).toBe('403 otp_not_movable');
  expect(await move(second, {})).toBe('400 invalid_otp_source');
  expect([await move(second, from), await move(second, from)]).toEqual(['200', '200']);
  await finish(second);
  const { events } = await second.audit();
  expect(events.filter(({ event_type }) => event_type === 'otp.moved')).toHaveLength(1);
  expect(JSON.stringify(events)).not.toContain(email);
});

it("does not move one signer's code to the next, on a device that they share", async () => {
  const { recipients } = await (await newSender(server)).ask(2);
  const first = await takeTurn(server, await tokenFor(server, recipients[0]));
  const next = await envelopeOf(await tokenFor(server, recipients[1]), first.session);
  expect(await move(next, { from_envelope_id: first.id })).toBe('403 otp_not_movable');
});

it('lets a sender sign their own request with the code that they have just entered', async () => {
  const [sender, session] = [await newSender(server), newKey()];
  const login = await (await codeFor(sender.email))({ session_pubkey_jwk: session.jwk });
  const from = { sender_token: login.body.token };
  const token = await invite(sender, sender.email);
  const own = await envelopeOf(token, session);
  expect(await move(own, { sender_token: sender.token })).toBe('403 otp_not_movable');
  expect(await move(await envelopeOf(token, newKey()), from)).toBe('403 otp_not_movable');
  const tenants = await envelopeOf(await invite(sender, newAddress()), session);
  expect(await move(tenants, from)).toBe('403 not_the_invited_address');
  expect(await move(own, from)).toBe('200');
  await finish(own);

  const [stranger, guest] = [await newSender(server), newAddress()];
  const guests = await (await codeFor(guest))({ session_pubkey_jwk: session.jwk });
  const foreign = await envelopeOf(await invite(stranger, guest), session);
  expect(await move(foreign, { sender_token: guests.body.token })).toBe('403 otp_not_movable');
});
