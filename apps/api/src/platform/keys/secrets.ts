import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  hkdfSync,
  timingSafeEqual,
  type KeyObject,
} from 'node:crypto';
import { freshBytes } from '../events/ids.ts';

type Purpose = 'email' | 'code' | 'address' | 'ip' | 'token' | 'check';

/** All that follows from the deployment's one secret, which is not in the database. */
export class Secrets {
  private readonly macKey: KeyObject;
  private readonly encryptionKey: KeyObject;
  readonly jwtKey: Uint8Array;

  constructor(secretHex: string) {
    const derive = (use: string): Buffer =>
      Buffer.from(hkdfSync('sha256', Buffer.from(secretHex, 'hex'), '', `freesign/1/${use}`, 32));
    this.macKey = createSecretKey(derive('mac'));
    this.encryptionKey = createSecretKey(derive('encryption'));
    this.jwtKey = derive('jwt');
  }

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
    const iv = freshBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.encryptionKey, iv).setAAD(
      Buffer.from(stream),
    );
    return `1.${Buffer.concat([iv, cipher.update(JSON.stringify(value)), cipher.final(), cipher.getAuthTag()]).toString('base64')}`;
  }

  decrypt<Value>(stream: string, encrypted: string | undefined): Value {
    if (!encrypted?.startsWith('1.'))
      throw new Error(`An event of ${stream} lacks its encrypted part.`);
    const bytes = Buffer.from(encrypted.slice(2), 'base64');
    const decipher = createDecipheriv('aes-256-gcm', this.encryptionKey, bytes.subarray(0, 12), {
      authTagLength: 16,
    });
    decipher.setAAD(Buffer.from(stream)).setAuthTag(bytes.subarray(-16));
    return JSON.parse(
      Buffer.concat([decipher.update(bytes.subarray(12, -16)), decipher.final()]).toString(),
    ) as Value;
  }

  /** A bearer token for a subject. It can be made again at any time, so none is ever stored. */
  token(subject: string): string {
    return `${subject}-${this.hmac('token', subject).slice(0, 32)}`;
  }

  subjectOf(token: string): string | undefined {
    const subject = token.slice(0, -33);
    const [given, expected] = [Buffer.from(token), Buffer.from(this.token(subject))];
    return given.length === expected.length && timingSafeEqual(given, expected)
      ? subject
      : undefined;
  }
}
