// Fills a release's deployment with one of everything.
import { readFileSync } from 'node:fs';
import { Authenticator } from '../../support/authenticator.ts';
import { saved } from '../../support/files.ts';
import { simplePdf } from '../../support/pdfs.ts';
import { Envelope, sha256, STEPS } from '../../support/protocol.ts';
import { field, takeTurn, tokenFor } from '../../support/requests.ts';
import { newAddress } from '../../support/server.ts';
import { PUBLIC_URL, savableKeys, saveEnvelope, savePasskey, signFile } from './deployment.ts';

async function ok(answer) {
  const { status, body } = await answer;
  if (status !== 200) throw new Error(JSON.stringify(body));
  return body;
}

/** One ceremony that stopped after each step, by the name of that step. */
export async function makeCeremonies(server) {
  const ceremonies = {};
  for (const step of STEPS) {
    const envelope = await Envelope.after(step, server, { ...savableKeys(), name: 'Zoë Signer' });
    ceremonies[step] = saveEnvelope(envelope);
  }
  return ceremonies;
}

/** A code that was guessed wrong four times, so that one try is left. */
export async function makeGuessedCode(server) {
  const envelope = await Envelope.after('otp', server, savableKeys());
  for (let i = 0; i < 4; i++) await envelope.verify(envelope.wrongCode);
  return saveEnvelope(envelope);
}

export async function makePasskey(server) {
  const envelope = await Envelope.after('finalize', server);
  const passkey = new Authenticator(server);
  await ok(passkey.enrol(envelope, { origin: PUBLIC_URL }));
  await ok(passkey.sign(envelope.email, { origin: PUBLIC_URL }));
  return { email: envelope.email, ...savePasskey(passkey) };
}

/** A sender who has been mailed a code, and has only mistyped it so far. */
export async function makeLogin(server) {
  const email = newAddress();
  const { challenge_id } = await ok(server.request('/api/senders/otp', { body: { email } }));
  const login = { challenge_id, email, otp_code: await server.codeFor(email) };
  const otp_code = login.otp_code === '000000' ? '000001' : '000000';
  await server.request('/api/senders/otp/verify', { body: { ...login, otp_code } });
  return login;
}

/** A request whose first invitation has arrived. `tokens` collects every invitation's. */
export async function invite(server, sender, count, changes) {
  const { request_id: id, recipients, path } = await sender.ask(count, changes);
  const request = { id, path, emails: recipients.map(({ email }) => email), tokens: [] };
  await nextToken(server, request, request.emails[0]);
  return request;
}

async function nextToken(server, request, email) {
  request.tokens.push(await tokenFor(server, { email }));
  return request.tokens.at(-1);
}

/** A request for a real PDF, of whose two recipients the first `turns` have signed. */
export async function signInTurns(server, sender, turns, command) {
  const recipients = [0.4, 0.6].map((y, i) => ({
    name: `Signer ${i + 1}`,
    email: newAddress(),
    fields: [field('signature', y), field('text', y + 0.1)],
  }));
  const request = await invite(server, sender, 0, {
    document_sha256: sha256(simplePdf()),
    recipients,
  });
  let file = { pdf: saved(simplePdf()) };
  for (const [i, email] of request.emails.slice(0, turns).entries()) {
    const flags = ['--invite', `${server.url}/sign/${request.tokens[i]}`, '--value', '2=Flat 4'];
    file = await signFile(server, file.pdf, email, flags, command);
    if (i === 0) await nextToken(server, request, request.emails[1]);
  }
  const bundle = turns === 2 && (await sender.call(`${request.path}/documents/bundle`)).bytes;
  return { request, pdf: readFileSync(file.pdf), bundle };
}

export async function makeRequests(server, sender) {
  const act = (request, action, body = {}) => ok(sender.call(`${request.path}/${action}`, body));
  const firstTurn = await invite(server, sender, 2);
  await act(firstTurn, 'remind');

  const declined = await invite(server, sender, 1);
  await ok(
    server.request(`/api/sign/${declined.tokens[0]}/decline`, { body: { reason: 'Too dear' } }),
  );

  const cancelled = await invite(server, sender, 2);
  await takeTurn(server, cancelled.tokens[0]);
  const token = await nextToken(server, cancelled, cancelled.emails[1]);
  const tooLate = await takeTurn(server, token, ['otp', 'verify', 'sign', 'seal']);
  await act(cancelled, 'cancel');
  await ok(tooLate.finalize());

  const redone = await invite(server, sender, 1);
  await takeTurn(server, redone.tokens[0]);
  await act(redone, 'recipients/1/redo');

  const corrected = await invite(server, sender, 1);
  corrected.emails = [newAddress()];
  await act(corrected, 'recipients/1/address', { email: corrected.emails[0] });
  await nextToken(server, corrected, corrected.emails[0]);

  const midTurn = await invite(server, sender, 1);
  const { expected_sha256: hash } = await server.get(`/api/sign/${midTurn.tokens[0]}`);
  const envelope = new Envelope(server, {
    ...savableKeys(),
    email: midTurn.emails[0],
    name: 'Signer 1',
    hash,
  });
  const body = { document_sha256: hash, session_pubkey_jwk: envelope.session.jwk };
  envelope.id = (
    await ok(server.request(`/api/sign/${midTurn.tokens[0]}/envelopes`, { body }))
  ).envelope_id;
  for (const step of ['otp', 'verify', 'sign']) await ok(envelope[step]());
  midTurn.envelope = saveEnvelope(envelope);

  return { firstTurn, declined, cancelled, redone, corrected, midTurn };
}

/** An envelope that an agent made, and that no browser has opened. */
export async function makeUnbound(server) {
  const hash = sha256('unbound');
  const params = { name: 'create_signing_envelope', arguments: { document_sha256: hash } };
  const { result } = await ok(
    server.request('/mcp', {
      body: { jsonrpc: '2.0', id: 1, method: 'tools/call', params },
      headers: { accept: 'application/json, text/event-stream' },
    }),
  );
  return { id: result.structuredContent.envelope_id, hash };
}

/** An agent's envelope that a browser has taken. */
export async function makeBound(server) {
  const envelope = new Envelope(server, { ...(await makeUnbound(server)), ...savableKeys() });
  await ok(envelope.post('session-bind', { session_pubkey_jwk: envelope.session.jwk }, {}));
  return saveEnvelope(envelope);
}
