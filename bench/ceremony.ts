// The protocol with as little work on the client's side as it allows, since the client shares the
// server's cores.
import { generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { Agent, request, type OutgoingHttpHeaders } from 'node:http';
import { canonicalJson } from '@freesign/crypto';
import type { BenchServer } from './server.ts';

export type Answer = Record<string, string> & { events: { event_hash: string }[] };
export type Consent = Record<string, string>;

const agent = new Agent({ keepAlive: true });
export const randomHex = (bytes: number): string => randomBytes(bytes).toString('hex');

/** By address, which saves a look-up for each connection. */
export const apiOf = ({ url }: BenchServer): string =>
  `${url.replace('localhost', '127.0.0.1')}/api`;

/** One request on a kept connection. Throws unless it succeeds. */
export function exchange(
  method: string,
  url: string,
  headers: OutgoingHttpHeaders = {},
  body?: string | Buffer,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const sent = request(url, { agent, method, headers }, (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk: Buffer) => chunks.push(chunk));
      response.on('end', () => {
        const bytes = Buffer.concat(chunks);
        if (response.statusCode && response.statusCode < 300) resolve(bytes);
        else reject(new Error(`${method} ${url}: ${bytes.toString()}`));
      });
    });
    sent.on('error', reject).end(body);
  });
}

/** JSON both ways: a POST where there is a body. */
export async function call<Result = Answer>(
  url: string,
  body?: object,
  headers: object = {},
): Promise<Result> {
  const all = { 'content-type': 'application/json', ...headers };
  const bytes = await exchange(body ? 'POST' : 'GET', url, all, body && JSON.stringify(body));
  return JSON.parse(bytes.toString()) as Result;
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

/** A call in the envelope's session. */
export type Post = (route: string, body: object, action?: string) => Promise<Answer>;

/** What a turn in a carried request does otherwise. */
export interface Turn {
  email: string;
  name: string;
  documentSha256: string;
  finalSha256: string;
  /** Where the envelope is created, and what else that takes. */
  createAt: string;
  createWith: object;
  handInPart(post: Post): Promise<unknown>;
}

/** Seven requests, with new keys: create, otp, otp/verify, sign, seal, audit and finalize. */
export async function ceremony(server: BenchServer, consent: Consent, turn?: Turn): Promise<void> {
  const session = newKey();
  const key = newKey();
  const email = turn?.email ?? `${randomHex(8)}@example.com`;
  const document_sha256 = turn?.documentSha256 ?? randomHex(32);
  const final_pdf_sha256 = turn?.finalSha256 ?? randomHex(32);
  const envelopes = `${apiOf(server)}/envelopes`;
  const { envelope_id } = await call(turn?.createAt ?? envelopes, {
    ...turn?.createWith,
    document_sha256,
    session_pubkey_jwk: session.jwk,
  });
  const post: Post = (route, body, action = route) => {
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
  if (turn) await post('hold', {});
  const about = { app: 'free-sign.com', envelope_id, document_sha256 };
  const signer_name = turn?.name ?? 'Bench Signer';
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
  await turn?.handInPart(post);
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
