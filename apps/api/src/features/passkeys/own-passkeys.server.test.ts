import { Api, OwnPasskeys, requestPasskeysCode } from '@freesign/client';
import { Authenticator } from '../../../../../test/support/authenticator.ts';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { newSender } from '../../../../../test/support/requests.ts';
import { newAddress, useServer } from '../../../../../test/support/server.ts';

// Who may not send requests can still manage their passkeys.
const SENDER = 'sender@example.org';
const server = useServer(() => ({ SENDERS: SENDER, RATE_LIMITS: 'off' }));

const idOf = (passkey) => passkey.id.toString('base64url');
const withToken = (path, token, body) =>
  outcome(server.request(path, { body, headers: { authorization: `Bearer ${token}` } }));

async function enrolled(count) {
  const envelope = await Envelope.after('sign', server);
  const devices = Array.from({ length: count }, () => new Authenticator(server));
  for (const device of devices) await device.enrol(envelope);
  return { email: envelope.email, devices };
}

async function openAs(email) {
  const api = new Api(server.url);
  const challenge = await requestPasskeysCode(api, email);
  return OwnPasskeys.open(api, challenge, await server.codeFor(email));
}

/** What `/otp/verify` takes, after `/otp`. */
async function mailedGuess(base, email) {
  const { challenge_id } = (await server.request(`${base}/otp`, { body: { email } })).body;
  return { challenge_id, email, otp_code: await server.codeFor(email) };
}

it('lists passkeys with their times, and a removed one signs no more', async () => {
  const { email, devices } = await enrolled(2);
  const [lost, kept] = devices;
  const earlier = await Envelope.after('create', server, { email });
  await lost.signIn(earlier);
  const record = await server.get(`/api/receipts/${earlier.id}`);

  const own = await openAs(email);
  expect(server.mails().at(-1).text).toContain('see and remove your passkeys');
  const time = expect.stringMatching(/^\d{4}-.+Z$/);
  const unused = {
    credential_id: idOf(kept),
    transports: [],
    created_at: time,
    last_used_at: null,
  };
  expect(await own.list()).toEqual([
    { credential_id: idOf(lost), transports: [], created_at: time, last_used_at: time },
    unused,
  ]);
  for (let i = 0; i < 2; i++) expect(await own.remove(idOf(lost))).toEqual([unused]);

  expect(await outcome(lost.sign(email))).toBe('401 webauthn_credential_unknown');
  expect(await outcome(kept.sign(email))).toBe('200');
  expect(await server.get(`/api/receipts/${earlier.id}`)).toEqual(record);
  expect(await outcome(earlier.seal())).toBe('200');
});

it('takes no new passkey on the word of a removed one, and takes it again after a code', async () => {
  const { email, devices } = await enrolled(1);
  const [stolen] = devices;
  const signedByIt = await Envelope.after('create', server, { email });
  await stolen.signIn(signedByIt);
  await (await openAs(email)).remove(idOf(stolen));
  for (const device of [stolen, new Authenticator(server)]) {
    expect(await outcome(device.enrol(signedByIt))).toBe('401 webauthn_credential_unknown');
  }
  await stolen.enrol(await Envelope.after('sign', server, { email }));
  expect(await outcome(stolen.sign(email))).toBe('200');
});

it("neither shows nor removes another address's passkey", async () => {
  const { email, devices } = await enrolled(1);
  const stranger = await openAs(newAddress());
  expect(await stranger.list()).toEqual([]);
  expect(await stranger.remove(idOf(devices[0]))).toEqual([]);
  expect(await outcome(devices[0].sign(email))).toBe('200');
});

it('takes a code only for its own address, and locks after five wrong ones', async () => {
  const guess = await mailedGuess('/api/passkeys', newAddress());
  const verify = (changes) =>
    server.request('/api/passkeys/otp/verify', { body: { ...guess, ...changes } });
  expect((await verify({ email: newAddress() })).body.error).toBe('otp_not_found');
  const otp_code = guess.otp_code === '000000' ? '000001' : '000000';
  expect((await verify({ otp_code })).body.error).toBe('otp_mismatch');
  for (let i = 0; i < 4; i++) await verify({ otp_code });
  expect((await verify()).body.error).toBe('otp_locked');
});

it("keeps its codes and tokens apart from a sender's", async () => {
  for (const [asked, entered] of [
    ['/api/senders', '/api/passkeys'],
    ['/api/passkeys', '/api/senders'],
  ]) {
    const body = await mailedGuess(asked, SENDER);
    const answer = await server.request(`${entered}/otp/verify`, { body });
    expect(answer.body.error).toBe('otp_mismatch');
  }
  const body = await mailedGuess('/api/passkeys', SENDER);
  const { token } = (await server.request('/api/passkeys/otp/verify', { body })).body;
  expect(await withToken('/api/passkeys', token)).toBe('200');
  expect(await withToken('/api/passkeys/remove', token, {})).toBe('400 invalid_credential_id');
  expect(await withToken('/api/requests', token)).toBe('401 unauthorized');
  for (const other of [(await newSender(server, SENDER)).token, '']) {
    expect(await withToken('/api/passkeys', other)).toBe('401 unauthorized');
    expect(await withToken('/api/passkeys/remove', other, { credential_id: 'a' })).toBe(
      '401 unauthorized',
    );
  }
});
