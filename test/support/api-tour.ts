// One successful call of every route, from which the API reference takes its examples.
import { Authenticator } from './authenticator.ts';
import { blockWith } from './bitcoin.ts';
import { CarriedTurn } from './carried-turns.ts';
import { startProvider, visitProvider } from './oidc.ts';
import { Envelope, newKey, randomHash } from './protocol.ts';
import { newSender, takeTurn, tokenFor, withKey } from './requests.ts';
import { eventually, startServer } from './server.ts';
import { startCalendar, startService } from './stand-ins.ts';
import { startEurope } from './trusted-lists.ts';
import { ciphertext, upload } from './uploads.ts';
import { startWitness } from './witnesses.ts';

const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });

async function signAlone(server) {
  const person = { name: 'Ada Lovelace', email: 'ada@example.com' };
  const envelope = await Envelope.after('seal', server, person);
  await envelope.seal({ byterange_sha256: randomHash() }, 'platform-seal');
  await envelope.finalize();
  await envelope.post('receipt-token', { signer_id: envelope.signerId });
  const { receipt_token, verification_code } = {
    ...envelope.answers.sign,
    ...envelope.answers.finalize,
  };
  await eventually(
    async () => (await server.get(`/api/transparency/hash/${envelope.finalHash}`)).leaf_hash,
  );
  await server.request(`/api/envelopes/${envelope.id}/documents/receipt`, bearer(receipt_token));
  const receipt = await server.get(`/api/sign/${receipt_token}/documents/receipt`);
  await server.request('/api/verify/upload', { body: { sha256: envelope.finalHash, receipt } });
  await server.request('/api/timestamps', { body: { sha256: envelope.finalHash } });
  for (const path of [
    '/api/timestamps/validation-data',
    `/api/verify?document_sha256=${envelope.hash}`,
    `/api/verify/${verification_code}`,
    `/api/receipts/${envelope.id}`,
    `/api/sign/${receipt_token}/documents/bundle`,
    envelope.answers.seal.ots_anchor.proof_download,
  ])
    await server.get(path);
  return envelope;
}

async function usePasskey(server, envelope) {
  const { email } = envelope;
  const passkey = new Authenticator(server);
  await passkey.enrol(envelope);
  await passkey.sign(email);
  const { challenge_id } = (await server.request('/api/passkeys/otp', { body: { email } })).body;
  const body = { challenge_id, email, otp_code: await server.codeFor(email) };
  const { token } = (await server.request('/api/passkeys/otp/verify', { body })).body;
  await server.request('/api/passkeys', bearer(token));
  const credential_id = passkey.id.toString('base64url');
  await server.request('/api/passkeys/remove', { body: { credential_id }, ...bearer(token) });
}

async function useAgent(server) {
  const params = { name: 'create_signing_envelope', arguments: { document_sha256: randomHash() } };
  const body = { jsonrpc: '2.0', id: 1, method: 'tools/call', params };
  const { result } = (await server.request('/mcp', { body })).body;
  const envelope = new Envelope(server, { id: result.structuredContent.envelope_id });
  await envelope.post('session-bind', { session_pubkey_jwk: newKey().jwk });
}

async function sendCarried(server, sender, names) {
  return sender.ask(0, {
    sender_name: 'Quillwort Lettings',
    recipients: names.map((name) => ({
      name,
      email: `${name.toLowerCase()}@example.com`,
      fields: [],
    })),
    prepared: true,
    file: { upload_id: await upload([server], sender, ciphertext(48_211)) },
    about: ciphertext(240).toString('base64'),
  });
}

async function completeCarried(server, sender) {
  const request = await sendCarried(server, sender, ['Grace', 'Alan']);
  const { path, link_token } = request;
  await sender.call(path);
  await sender.call('/api/requests');
  await sender.call(`${path}/remind`, undefined, 'POST');
  await server.request(`/api/d/${link_token}/opened`, { body: { position: 1 } });
  await server.get(`/api/d/${link_token}/parts/0`);
  const first = await CarriedTurn.of(server, request, 1);
  await first.moveTo(first.hash);
  await first.finish();
  await first.post('personal-token');
  const { finalHash } = await (await CarriedTurn.of(server, request, 2)).finish();
  await server.request(`/api/d/${link_token}/fetched`, { body: { position: 1 } });
  await first.post('confirm', { final_pdf_sha256: finalHash });
  await sender.call(`${path}/confirm`, { final_pdf_sha256: finalHash });
  await sender.call(`${path}/audit`);
  await sender.call(`${path}/documents/receipt`);
  await eventually(async () => (await sender.call(`${path}/documents/bundle`)).status === 200);
  await sender.call(`${path}/delete-files`, undefined, 'POST');
}

async function mendCarried(server, sender) {
  const request = await sendCarried(server, sender, ['Edsger', 'Barbara']);
  const { path } = request;
  await (await CarriedTurn.of(server, request, 1)).finish();
  const second = await CarriedTurn.of(server, request, 2);
  const dispute = { position: 1, reason: 'A signature in it is broken.' };
  await second.post('dispute', dispute);
  await sender.call(`${path}/dispute`, dispute);
  await sender.call(`${path}/recipients/1/redo`, undefined, 'POST');
  await sender.call(`${path}/replace-link`, undefined, 'POST');
  await sender.call(`${path}/recipients/2/address`, { email: 'barbara@example.org' });
  await sender.call(`${path}/cancel`, undefined, 'POST');

  const declined = await CarriedTurn.of(server, await sendCarried(server, sender, ['Tony']), 1);
  await declined.post('decline', { reason: 'The rent is not what we agreed.' });
}

async function passByHand(server, sender) {
  const { recipients } = await sender.ask(2);
  await takeTurn(server, await tokenFor(server, recipients[0]));
  const body = { reason: 'The rent is not what we agreed.' };
  await server.request(`/api/sign/${await tokenFor(server, recipients[1])}/decline`, { body });
}

async function useWebhook(sender) {
  const endpoint = await startService(() => 204);
  const { id } = (await sender.call('/api/senders/webhooks', { url: `${endpoint.url}/hook` })).body;
  const path = `/api/senders/webhooks/${id}`;
  await sender.call('/api/senders/webhooks');
  const delivery = (await sender.call(`${path}/test`, undefined, 'POST')).body;
  await sender.call(`${path}/deliveries`);
  await sender.call(`${path}/deliveries/${delivery.id}/resend`, undefined, 'POST');
  await sender.call(path, undefined, 'DELETE');
  return endpoint.url;
}

async function useSingleSignOn(server) {
  const { authorization_url, attempt } = (await server.request('/api/senders/sso', { body: {} }))
    .body;
  const query = await visitProvider(authorization_url, { account: 'you@example.com' });
  await server.request('/api/senders/sso/verify', { body: { attempt, query } });
}

/** Returns the server's description, every call, and what stands for each loopback address. */
export async function tourApi() {
  const [calendar, provider] = [await startCalendar(), await startProvider()];
  calendar.blocks.set(1000, blockWith(Buffer.from(randomHash(), 'hex')));
  const europe = await startEurope();
  const real = await startServer({
    ...europe.settings,
    TRUSTED_LISTS: 'on',
    OTS_CALENDARS: calendar.url,
    BITCOIN_HEADERS_URL: calendar.url,
    WITNESSES: (await startWitness()).setting,
    WEBHOOK_ALLOW: 'loopback',
    ...provider.settings,
  });
  provider.register(real.url);
  await eventually(async () => (await real.request('/api/trust/lists')).status === 200);
  const calls = [];
  const request = async (path, sent = {}) => {
    const answer = await real.request(path, sent);
    calls.push({ method: sent.method ?? (sent.body ? 'POST' : 'GET'), path, sent, answer });
    return answer;
  };
  const server = { ...real, request, get: async (path) => (await request(path)).body };

  await usePasskey(server, await signAlone(server));
  await useAgent(server);
  const sender = await newSender(server, 'you@example.com');
  const program = await withKey(server, sender, 'Billing');
  await completeCarried(server, program);
  await mendCarried(server, program);
  await passByHand(server, program);
  const endpoint = await useWebhook(program);
  await useSingleSignOn(server);
  await sender.call('/api/senders/keys');
  await sender.call(`/api/senders/keys/${program.keyId}`, undefined, 'DELETE');

  await eventually(async () => (await server.get('/api/transparency/entry/1/checkpoint')).note);
  const description = await real.get('/openapi.json');
  const plain = Object.keys(description.paths).filter(
    (path) => description.paths[path].get && !path.includes('{'),
  );
  for (const path of [
    '/api/transparency/entry/1',
    '/api/transparency/consistency?from=1',
    '/api/bitcoin/headers/1000',
    ...plain,
  ])
    await sender.call(path);
  await sender.call('/api/senders/logout', undefined, 'POST');
  const hosts = {
    [real.url]: 'http://localhost:8787',
    [new URL(real.url).host.replace(':', '%3A')]: 'localhost%3A8787',
    [calendar.url]: 'https://calendar.example',
    [provider.issuer]: 'https://login.example',
    [endpoint]: 'https://app.example',
  };
  return { description, calls, hosts };
}
