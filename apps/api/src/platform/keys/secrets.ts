import {
  createHmac,
  createSecretKey,
  hkdfSync,
  timingSafeEqual,
  type KeyObject,
} from 'node:crypto';
import { decryptText, encryptPacked, encryptText } from './aes.ts';
import { pack } from './packing.ts';

/** Starts every encrypted part. One of the forms of `aes.ts` follows. */
const VERSION_PREFIX = '1.';
const TOKEN_MAC_DIGITS = 32;

type Purpose =
  | 'email'
  | 'code'
  | 'address'
  | 'ip'
  | 'token'
  | 'authority'
  | 'check'
  | 'delivery'
  | 'idempotency';

/** All that follows from the deployment's one secret, which is not in the database. */
export class Secrets {
  private readonly macKey: KeyObject;
  private readonly encryptionKey: KeyObject;
  private readonly noteSecret: Buffer;
  readonly jwtKey: Uint8Array;

  constructor(secretHex: string) {
    const derive = (use: string): Buffer =>
      Buffer.from(hkdfSync('sha256', Buffer.from(secretHex, 'hex'), '', `freesign/1/${use}`, 32));
    this.macKey = createSecretKey(derive('mac'));
    this.encryptionKey = createSecretKey(derive('encryption'));
    this.noteSecret = derive('checkpoint');
    this.jwtKey = derive('jwt');
  }

  /** The Ed25519 private key that signs the log's checkpoints under one origin. */
  noteSeed(origin: string): Uint8Array {
    return new Uint8Array(hkdfSync('sha256', this.noteSecret, '', origin, 32));
  }

  /** A keyed hash in hex. Those of one purpose say nothing about those of another. */
  hmac(purpose: Purpose, ...parts: string[]): string {
    return createHmac('sha256', this.macKey)
      .update(JSON.stringify([purpose, ...parts]))
      .digest('hex');
  }

  /** Differs from stream to stream, so that public events cannot be linked by it. */
  emailHmac(stream: string, email: string): string {
    return this.hmac('email', stream, email);
  }

  /** AES-256-GCM, bound to its stream so that it cannot be moved to another. */
  encrypt(stream: string, value: object): string {
    return VERSION_PREFIX + encryptText(this.encryptionKey, stream, JSON.stringify(value));
  }

  /**
   * As `encrypt`, for what is large and kept. The length then depends on the content, so this is
   * not for a value that mixes a secret with what a stranger chooses, and which they get to see.
   */
  encryptCompactly(stream: string, value: object): string {
    return VERSION_PREFIX + encryptPacked(this.encryptionKey, stream, pack(JSON.stringify(value)));
  }

  /** Throws where the part is missing, was changed, or belongs to another stream. */
  decrypt<Value>(stream: string, encrypted: string | undefined): Value {
    if (!encrypted?.startsWith(VERSION_PREFIX)) {
      throw new Error('An event lacks its encrypted part.');
    }
    const json = decryptText(this.encryptionKey, stream, encrypted.slice(VERSION_PREFIX.length));
    return JSON.parse(json) as Value;
  }

  /** A bearer token for a subject. It can be made again at any time, so none is ever stored. */
  token(subject: string): string {
    return `${subject}-${this.hmac('token', subject).slice(0, TOKEN_MAC_DIGITS)}`;
  }

  /** The subject of a token that this deployment made, and undefined for any other text. */
  subjectOf(token: string): string | undefined {
    const subject = token.slice(0, -(TOKEN_MAC_DIGITS + 1));
    const given = Buffer.from(token);
    const expected = Buffer.from(this.token(subject));
    const isOurs = given.length === expected.length && timingSafeEqual(given, expected);
    return isOurs ? subject : undefined;
  }
}
