// A client that is written from the protocol's description alone, and shares no code with ours.
import { createHash, randomBytes, sign } from 'node:crypto';
import { newAddress } from './server.ts';
import { newKeyPair } from './keys.ts';

export const sha256 = (data) => createHash('sha256').update(data).digest('hex');
export const randomHash = () => randomBytes(32).toString('hex');

export function canonical(value) {
  if (Array.isArray(value)) return `[${value.map(canonical)}]`;
  if (!value || typeof value !== 'object') return JSON.stringify(value);
  return `{${Object.keys(value)
    .filter((key) => value[key] !== undefined)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`)}}`;
}

export function newKey() {
  const { privateKey, publicKey } = newKeyPair();
  const signJson = (value) =>
    sign('sha256', Buffer.from(canonical(value)), {
      key: privateKey,
      dsaEncoding: 'ieee-p1363',
    }).toString('base64url');
  return { jwk: publicKey.export({ format: 'jwk' }), signJson };
}

const ACTIONS = {
  otp: 'otp.request',
  'otp/verify': 'otp.verify',
  'otp/move': 'otp.verify',
  'receipt-token': 'receipt',
  uploads: 'upload',
  'webauthn/register/options': 'webauthn.register',
  'webauthn/register/verify': 'webauthn.register',
  'webauthn/auth/options': 'webauthn.authenticate',
};
export const STEPS = ['create', 'otp', 'verify', 'sign', 'seal', 'finalize'];

/** Each step sends what is right unless told otherwise, and returns the raw answer. */
export class Envelope {
  session = newKey();
  key = newKey();
  hash = randomHash();
  digest = randomHash();
  finalHash = randomHash();
  email = newAddress();
  name = 'Test Signer';
  answers = {};

  constructor(server, overrides = {}) {
    Object.assign(this, { server }, overrides);
  }

  static async after(last, server, overrides) {
    const envelope = new Envelope(server, overrides);
    for (const step of STEPS.slice(0, STEPS.indexOf(last) + 1)) {
      const { status, body } = await envelope[step]();
      if (status !== 200) throw new Error(`${step}: ${JSON.stringify(body)}`);
    }
    return envelope;
  }

  headers(
    action,
    {
      nonce = randomBytes(16).toString('hex'),
      timestamp = new Date().toISOString(),
      key = this.session,
    } = {},
  ) {
    const signature = key.signJson({ action, envelope_id: this.id, nonce, timestamp });
    return Object.fromEntries(
      Object.entries({ signature, nonce, timestamp, action }).map(([name, value]) => [
        `x-fsig-session-${name}`,
        value,
      ]),
    );
  }

  async post(route, body, headers = this.headers(ACTIONS[route] ?? route)) {
    const answer = await this.server.request(`/api/envelopes/${this.id}/${route}`, {
      body,
      headers: { ...this.extraHeaders, ...headers },
      method: 'POST',
    });
    if (answer.status === 200) this.answers[route] = answer.body;
    return answer;
  }

  async create() {
    const answer = await this.server.request('/api/envelopes', {
      body: {
        document_sha256: this.hash,
        session_pubkey_jwk: this.session.jwk,
        listed: this.listed,
      },
    });
    this.id = answer.body.envelope_id;
    return answer;
  }

  async otp(changes) {
    const answer = await this.post('otp', { email: this.email, ...changes });
    if (answer.status === 200)
      Object.assign(this, {
        signerId: answer.body.signer_id,
        code: await this.server.codeFor(this.email),
      });
    return answer;
  }

  get wrongCode() {
    return this.code === '000000' ? '000001' : '000000';
  }

  verify(otp_code = this.code) {
    return this.post('otp/verify', { signer_id: this.signerId, email: this.email, otp_code });
  }

  async payload(changes) {
    this.consent ??= await this.server.get('/api/consent');
    const { email_hmac, otp_challenge_id, otp_verified_at } = this.answers['otp/verify'] ?? {
      ...this.answers.otp,
      ...this.answers['webauthn/auth/options'],
      otp_verified_at: new Date().toISOString(),
    };
    this.signedAt ??= new Date().toISOString();
    return {
      app: 'free-sign.com',
      envelope_id: this.id,
      document_sha256: this.hash,
      email_hmac,
      signer_name: this.name,
      otp_challenge_id,
      otp_verified_at,
      consent_version: this.consent.version,
      consent_text_sha256: this.consent.text_sha256,
      document_viewed_at: this.signedAt,
      signed_at: this.signedAt,
      user_agent_sha256: sha256('test'),
      ...changes,
    };
  }

  async sign(changes, payloadChanges) {
    const canonical_payload = await this.payload(payloadChanges);
    const proof = {
      canonical_payload,
      public_key_jwk: this.key.jwk,
      signature_base64url: this.key.signJson(canonical_payload),
    };
    return this.post('sign', {
      signer_id: this.signerId,
      signer_name: this.name,
      consent_accepted: true,
      ...proof,
      ...changes,
    });
  }

  seal(changes, route = 'seal') {
    return this.post(route, {
      signer_id: this.signerId,
      signer_email: this.email,
      byterange_sha256: this.digest,
      ...changes,
    });
  }

  audit() {
    return this.server.get(`/api/envelopes/${this.id}/audit`);
  }

  async finalize(changes, payloadChanges) {
    const final_payload = {
      app: 'free-sign.com',
      envelope_id: this.id,
      document_sha256: this.hash,
      final_pdf_sha256: this.finalHash,
      payload_hash: this.answers.sign?.payload_hash,
      audit_chain_head_hash: (await this.audit()).events.at(-1).event_hash,
      finalized_at: new Date().toISOString(),
      ...payloadChanges,
    };
    const proof = { final_payload, final_signature_base64url: this.key.signJson(final_payload) };
    return this.post('finalize', {
      signer_id: this.signerId,
      final_pdf_sha256: this.finalHash,
      ...proof,
      ...changes,
    });
  }
}

/** `409 already_finalized`, or `200`. */
export const outcome = async (answer) =>
  [(await answer).status, (await answer).body.error].filter(Boolean).join(' ');
