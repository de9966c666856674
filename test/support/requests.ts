import { Envelope, randomHash } from './protocol.ts';
import { newAddress } from './server.ts';

export const field = (type, y, page = 1) => ({ type, page, x: 0.1, y, width: 0.3, height: 0.05 });

/** A sender who has proved their address. `call` uses their JWT. */
export async function newSender(server, email = newAddress()) {
  const { challenge_id } = (await server.request('/api/senders/otp', { body: { email } })).body;
  const { token } = (
    await server.request('/api/senders/otp/verify', {
      body: { challenge_id, email, otp_code: await server.codeFor(email) },
    })
  ).body;
  return senderWith(server, email, token);
}

/** The same sender, as a program with a new API key. */
export async function withKey(server, sender, name = 'Program') {
  const { id, key } = (await sender.call('/api/senders/keys', { name })).body;
  return { ...senderWith(server, sender.email, key), keyId: id };
}

function senderWith(server, email, token) {
  const call = (path, body, method) =>
    server.request(path, { body, method, headers: { authorization: `Bearer ${token}` } });
  const ask = async (count, changes) => {
    const recipients = Array.from({ length: count }, (_, i) => ({
      name: `Signer ${i + 1}`,
      email: newAddress(),
      fields: [field('signature', 0.5, count > 10 ? i + 1 : 1)],
    }));
    const answer = await call('/api/requests', {
      title: 'Lease',
      sender_name: 'Sender',
      document_sha256: randomHash(),
      recipients,
      ...changes,
    });
    return {
      ...answer,
      ...answer.body,
      status: answer.status,
      path: `/api/requests/${answer.body.request_id}`,
    };
  };
  return { email, token, call, ask };
}

export const linkFor = async (server, { email }) =>
  /http:\S+\/sign\/req\S+/.exec((await server.nextMail(email, /\/sign\/req/)).text)[0];
export const tokenFor = async (server, recipient) =>
  (await linkFor(server, recipient)).split('/').at(-1);

/** A recipient's ceremony up to a step, by the protocol alone. */
export async function takeTurn(
  server,
  token,
  steps = ['otp', 'verify', 'sign', 'seal', 'finalize'],
) {
  const { recipient, expected_sha256 } = await server.get(`/api/sign/${token}`);
  const envelope = new Envelope(server, {
    email: recipient.email,
    name: recipient.name,
    hash: expected_sha256,
  });
  envelope.id = (
    await server.request(`/api/sign/${token}/envelopes`, {
      body: { document_sha256: expected_sha256, session_pubkey_jwk: envelope.session.jwk },
    })
  ).body.envelope_id;
  for (const step of steps) expect((await envelope[step]()).status).toBe(200);
  return envelope;
}
