// What people do while the server is being killed. Each client notes what it was told.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Webhook } from 'standardwebhooks';
import { CarriedTurn } from '../carried-turns.ts';
import { Envelope, randomHash, sha256, STEPS } from '../protocol.ts';
import { field, newSender } from '../requests.ts';
import { newAddress } from '../server.ts';
import { startService } from '../stand-ins.ts';
import { ciphertext, PIECE, upload } from '../uploads.ts';

const TURN = ['create', 'otp', 'verify', 'hold', 'sign', 'seal', 'part', 'finalize'];
/** What a repeat is told where the first try took effect, and only its answer was lost. */
const DONE_ALREADY = { sign: 'signer_already_signed', finalize: 'already_finalized' };

function accepted({ status, body }, what) {
  if (status >= 300) throw new Error(`${what}: ${status} ${body.error}: ${body.message}`);
  return body;
}

export class Clients {
  /** Finished ceremonies, alone or as a turn. */
  signatures = [];
  requests = [];
  senders = [];
  erased = [];
  /** The log's root at each size that was seen. */
  heads = new Map();
  /** `REQUEST TYPE POSITION` of each webhook that arrived with a good signature. */
  hooks = new Set();
  secrets = new Map();
  killedErasures = 0;

  constructor(deployment) {
    this.deployment = deployment;
  }

  async listen() {
    this.endpoint = await startService((path, body, headers) => {
      // A webhook whose adding was not answered has a secret that nobody learnt.
      if (!this.secrets.has(path)) return 410;
      const { type, data } = new Webhook(this.secrets.get(path)).verify(body.toString(), headers);
      this.hooks.add([data.request_id, type, data.position].join(' ').trim());
      return 204;
    });
  }

  async take(envelope, steps) {
    const { deployment } = this;
    for (const step of steps) {
      let tries = 0;
      const answer = await deployment.insist(() => {
        tries++;
        if (step === 'otp') deployment.codes.delete(envelope.email);
        return envelope[step]();
      });
      const wasDone =
        tries > 1 && answer.status === 409 && answer.body.error === DONE_ALREADY[step];
      if (!wasDone) accepted(answer, `${step} of ${envelope.id}, try ${tries}`);
      else if (step === 'sign') envelope.answers.sign = answer.body.signed;
    }
    const { id, email, name, digest, finalHash, answers } = envelope;
    const { sign, seal } = answers;
    const signature = { id, email, name, digest, finalHash, payloadHash: sign.payload_hash };
    this.signatures.push(Object.assign(signature, { cms: seal.cms_base64 }));
    return signature;
  }

  async signAlone() {
    const envelope = new Envelope(this.deployment, { name: `Signer ${randomUUID()}` });
    Object.assign(await this.take(envelope, STEPS), { isAlone: true });
  }

  async logIn() {
    const { deployment } = this;
    const sender = await deployment.insist(() => newSender(deployment));
    await deployment.insist(async () => {
      const path = `/${randomUUID()}`;
      const added = await sender.call('/api/senders/webhooks', { url: this.endpoint.url + path });
      this.secrets.set(path, accepted(added, 'A webhook').secret);
    });
    this.senders.push(Object.assign(sender, { sent: 0 }));
    return sender;
  }

  /** Three people sign a carried file, of which one in four has two pieces. */
  async sendAndSign(sender) {
    const { deployment } = this;
    const file = ciphertext(this.requests.length % 4 === 3 ? PIECE + 999 : 20_000);
    const upload_id = await deployment.insist(() => upload([deployment], sender, file));
    const recipients = [1, 2, 3].map((position) => ({
      name: `Signer ${randomUUID()}`,
      email: newAddress(),
      fields: [field('signature', position / 5)],
    }));
    const terms = { title: 'Lease', sender_name: 'Sender', document_sha256: randomHash() };
    const sent = {
      body: { ...terms, recipients, prepared: true, file: { upload_id } },
      headers: { authorization: `Bearer ${sender.token}`, 'idempotency-key': randomUUID() },
    };
    const created = await deployment.insist(() => deployment.request('/api/requests', sent));
    const { request_id: id, link_token: token } = accepted(created, 'A request');
    sender.sent++;

    const request = { id, token, parts: [sha256(file)], signatures: [] };
    for (const [index, { name, email }] of recipients.entries()) {
      const hash = request.signatures.at(-1)?.finalHash ?? terms.document_sha256;
      const details = { name, email, token, hash, position: index + 1, purpose: 'sign' };
      const turn = new CarriedTurn(deployment, details);
      request.signatures.push(await this.take(turn, TURN));
      request.parts.push(sha256(turn.bytes));
    }
    this.requests.push(request);
  }

  async watchLog() {
    const { deployment, heads } = this;
    const latest = await deployment.insist(() => deployment.get('/api/transparency/latest'));
    const { tree_size: size, root_hash: root } = latest;
    if (size < this.logSize) throw new Error(`The log shrank from ${this.logSize} to ${size}.`);
    if ((heads.get(size) ?? root) !== root) throw new Error(`The log has two roots at ${size}.`);
    heads.set(size, root);
    this.logSize = size;
    await sleep(100);
  }

  /** In turn, someone who signed alone and a request's signer. False where there is nobody yet. */
  async eraseSomeone(killAfter) {
    const isKept = ({ isErased }) => !isErased;
    const request = this.erased.length % 2 === 0 ? this.requests.findLast(isKept) : undefined;
    const person =
      request?.signatures[1] ?? this.signatures.findLast((each) => each.isAlone && isKept(each));
    if (!person) return false;
    Object.assign(request ?? {}, { isErased: true });
    person.isErased = true;

    const command = ['erase', person.email, '--yes', '--skip-wait'];
    if (killAfter !== undefined) {
      const { child, ended } = this.deployment.command(command);
      await Promise.race([sleep(killAfter), ended]);
      if (child.kill('SIGKILL')) this.killedErasures++;
      await ended;
    }
    // It fails where PostgreSQL is killed under it, and says to run it again.
    for (let tries = 1; ; tries++) {
      const { status, stderr } = await this.deployment.command(command).ended;
      if (status === 0) break;
      if (tries === 10) throw new Error(`An erasure failed ten times: ${stderr}`);
    }
    this.erased.push(person);
    return true;
  }
}
