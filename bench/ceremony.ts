// The protocol with as little work on the client's side as it allows, since the client shares the
// server's cores.
import { generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { Agent, request } from 'node:http';
import { canonicalJson } from '@freesign/crypto';
import type { BenchServer } from './server.ts';

type Answer = Record<string, string> & { events: { event_hash: string }[] };

const agent = new Agent({ keepAlive: true });
const randomHex = (bytes: number): string => randomBytes(bytes).toString('hex');

/** One request on a kept connection: a POST where there is a body. */
export function call(url: string, body?: object, headers: object = {}): Promise<Answer> {
  const options = {
    agent,
    method: body ? 'POST' : 'GET',
    headers: { 'content-type': 'application/json', ...headers },
  };
  return new Promise((resolve, reject) => {
    const sent = request(url, options, (response) => {
      let text = '';
      response.on('data', (chunk: Buffer) => {
        text += chunk.toString();
      });
      response.on('end', () => {
        if (response.statusCode && response.statusCode < 300) resolve(JSON.parse(text) as Answer);
        else reject(new Error(text));
      });
    });
    sent.on('error', reject).end(body && JSON.stringify(body));
  });
}

function newKey(): { jwk: object; sign: (value: object) => string } {
  const { privateKey: key, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  // From DER, since Node 20 can deadlock when it exports a new key as JWK during a garbage
  // collection.
  const point = publicKey.export({ type: 'spki', format: 'der' }).subarray(-64);
  return {
    jwk: {
      kty: 'EC',
      crv: 'P-256',
      x: point.toString('base64url', 0, 32),
      y: point.toString('base64url', 32),
    },
    sign: (value) =>
      sign('sha256', Buffer.from(canonicalJson(value)), {
        key,
        dsaEncoding: 'ieee-p1363',
      }).toString('base64url'),
  };
}

/** Seven requests, with new keys: create, otp, otp/verify, sign, seal, audit and finalize. */
export async function ceremony(
  server: BenchServer,
  consent: Record<string, string>,
): Promise<void> {
  const session = newKey();
  const key = newKey();
  const email = `${randomHex(8)}@example.com`;
  const document_sha256 = randomHex(32);
  const final_pdf_sha256 = randomHex(32);
  const envelopes = `${server.url.replace('localhost', '127.0.0.1')}/api/envelopes`;
  const { envelope_id } = await call(envelopes, {
    document_sha256,
    session_pubkey_jwk: session.jwk,
  });
  const post = (route: string, body: object, action = route): Promise<Answer> => {
    const nonce = randomHex(16);
    const timestamp = new Date().toISOString();
    return call(`${envelopes}/${envelope_id}/${route}`, body, {
      'x-fsig-session-signature': session.sign({ action, envelope_id, nonce, timestamp }),
      'x-fsig-session-nonce': nonce,
      'x-fsig-session-timestamp': timestamp,
      'x-fsig-session-action': action,
    });
  };

  const [otp_code, { signer_id }] = await Promise.all([
    server.nextCode(email),
    post('otp', { email }, 'otp.request'),
  ]);
  const { email_hmac, otp_challenge_id, otp_verified_at } = await post(
    'otp/verify',
    { signer_id, email, otp_code },
    'otp.verify',
  );
  const about = { app: 'free-sign.com', envelope_id, document_sha256 };
  const signer_name = 'Bench Signer';
  const now = new Date().toISOString();
  const canonical_payload = {
    ...about,
    email_hmac,
    signer_name,
    otp_challenge_id,
    otp_verified_at,
    document_viewed_at: now,
    signed_at: now,
    consent_version: consent.version,
    consent_text_sha256: consent.text_sha256,
    user_agent_sha256: document_sha256,
  };
  const proof = {
    canonical_payload,
    public_key_jwk: key.jwk,
    signature_base64url: key.sign(canonical_payload),
  };
  const { payload_hash } = await post('sign', {
    signer_id,
    signer_name,
    signer_email: email,
    consent_accepted: true,
    ...proof,
  });
  await post('seal', { signer_id, signer_email: email, byterange_sha256: randomHex(32) });
  const { events } = await call(`${envelopes}/${envelope_id}/audit`);
  const audit_chain_head_hash = events.at(-1)?.event_hash;
  const final_payload = {
    ...about,
    final_pdf_sha256,
    payload_hash,
    audit_chain_head_hash,
    finalized_at: now,
  };
  await post('finalize', {
    signer_id,
    final_pdf_sha256,
    final_payload,
    final_signature_base64url: key.sign(final_payload),
  });
}
