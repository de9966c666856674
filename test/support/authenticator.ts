import { createHash, randomBytes, sign } from 'node:crypto';
import { encodeCBOR } from '@levischuck/tiny-cbor';
import { canonical, Envelope } from './protocol.ts';
import { newKeyPair } from './keys.ts';

const sha256 = (data) => createHash('sha256').update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString('base64url');

/** A passkey in software, which can be told to get each detail wrong. */
export class Authenticator {
  id = randomBytes(16);
  counter = 0;

  constructor(server, isRsa = false) {
    this.server = server;
    this.keys = newKeyPair(isRsa ? 'rsa' : 'ec');
  }

  parts(
    type,
    challenge,
    { origin = this.server.url, rpId = 'localhost', flags = 5, counter = ++this.counter } = {},
    extra = 0,
  ) {
    return {
      client: Buffer.from(JSON.stringify({ type, challenge, origin })),
      data: Buffer.concat([sha256(rpId), Buffer.of(flags | extra, 0, 0, 0, counter)]),
    };
  }

  async enrol(envelope, wrong = {}) {
    const { body } = await envelope.post('webauthn/register/options', {
      signer_email: envelope.email,
    });
    const { client, data } = this.parts(
      'webauthn.create',
      wrong.challenge ?? body.options.challenge,
      wrong,
      0x40,
    );
    const { x, y, n, e } = this.keys.publicKey.export({ format: 'jwk' });
    const raw = (value) => Uint8Array.from(Buffer.from(value, 'base64url'));
    const key = new Map(
      n
        ? [
            [1, 3],
            [3, -257],
            [-1, raw(n)],
            [-2, raw(e)],
          ]
        : [
            [1, 2],
            [3, -7],
            [-1, 1],
            [-2, raw(x)],
            [-3, raw(y)],
          ],
    );
    const authData = Uint8Array.from(
      Buffer.concat([data, Buffer.alloc(16), Buffer.of(0, 16), this.id, encodeCBOR(key)]),
    );
    const attestationObject = text(
      encodeCBOR(
        new Map([
          ['fmt', wrong.attest ? 'packed' : 'none'],
          ['attStmt', wrong.attest?.(Buffer.concat([authData, sha256(client)])) ?? new Map()],
          ['authData', authData],
        ]),
      ),
    );
    const credential = {
      id: text(this.id),
      rawId: text(this.id),
      type: 'public-key',
      response: { clientDataJSON: text(client), attestationObject },
    };
    return envelope.post('webauthn/register/verify', {
      signer_email: envelope.email,
      challenge_id: body.challenge_id,
      credential,
    });
  }

  assert(challenge, wrong = {}) {
    const { client, data } = this.parts('webauthn.get', wrong.challenge ?? challenge, wrong);
    const signature = text(
      sign('sha256', Buffer.concat([data, sha256(client)]), wrong.key ?? this.keys.privateKey),
    );
    return {
      credential_id: text(this.id),
      authenticator_data: text(data),
      client_data_json: text(client),
      signature,
    };
  }

  /** Signs a new envelope as that address. */
  async sign(email, wrong) {
    return this.signIn(await Envelope.after('create', this.server, { email }), wrong);
  }

  /** Signs that envelope as its address. */
  async signIn(envelope, wrong) {
    const { email } = envelope;
    envelope.signerId = (
      await envelope.post('webauthn/auth/options', { signer_email: email })
    ).body.signer_id;
    const changes = {
      otp_challenge_id: undefined,
      otp_verified_at: undefined,
      webauthn: { credential_id: text(this.id) },
    };
    const webauthn_assertion = this.assert(
      text(sha256(canonical(await envelope.payload(changes)))),
      wrong,
    );
    return envelope.sign({ signer_email: email, webauthn_assertion }, changes);
  }
}
