import { Envelope } from './protocol.ts';
import { ciphertext, putPiece } from './uploads.ts';

/** A recipient's envelope in a carried request, by the protocol alone. */
export class CarriedTurn extends Envelope {
  bytes = ciphertext(300);

  /** With the address proved, unless `steps` says otherwise. */
  static async of(server, request, position, steps = ['create', 'otp', 'verify'], overrides = {}) {
    const { name, email } = request.recipients[position - 1];
    const token = request.link_token;
    const hash = (await server.get(`/api/d/${token}`)).version.sha256;
    const details = { name, email, token, position, hash, purpose: 'sign', ...overrides };
    return new CarriedTurn(server, details).take(...steps);
  }

  async take(...steps) {
    for (const step of steps) {
      const { status, body } = await this[step]();
      if (status !== 200) throw new Error(`${step}: ${JSON.stringify(body)}`);
    }
    return this;
  }

  async create() {
    const { position, purpose, hash, session } = this;
    const answer = await this.server.request(`/api/d/${this.token}/envelopes`, {
      body: { position, purpose, document_sha256: hash, session_pubkey_jwk: session.jwk },
    });
    this.id = answer.body.envelope_id;
    return answer;
  }

  hold() {
    return this.post('hold');
  }

  async part() {
    const begun = await this.post('uploads', { size: this.bytes.length });
    if (begun.status !== 200) return begun;
    const { upload_id } = begun.body;
    await putPiece(this.server, upload_id, 0, this.bytes);
    return this.post('part', { upload_id, final_pdf_sha256: this.finalHash });
  }

  /** Takes the code to a new envelope on that version. */
  async moveTo(hash) {
    const from_envelope_id = this.id;
    this.hash = hash;
    await this.take('create');
    const { body } = await this.post('otp/move', { from_envelope_id });
    this.answers['otp/verify'] = body;
    this.signerId = body.signer_id;
  }

  /** Waits for the hold, and signs the newest version. */
  async finish() {
    for (;;) {
      const { body } = await this.hold();
      if (body.error === 'turn_held') await new Promise((waited) => setTimeout(waited, 100));
      else if (body.error) throw new Error(body.message);
      else if (body.version.sha256 !== this.hash) await this.moveTo(body.version.sha256);
      else return this.take('sign', 'seal', 'part', 'finalize');
    }
  }
}
