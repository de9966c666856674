import { followedBy, type ByteSource } from '@freesign/pdf';
import { encrypt, type Ciphertext } from './encryption.ts';

/** Encrypts the sender's file piece by piece. Only plain data crosses it, as a worker needs. */
export interface OutgoingWork {
  /** Begins anew, with the original followed by `tail`. Returns the ciphertext's size. */
  encrypt(tail: Uint8Array, recipient: string): Promise<number>;
  next(length: number): Promise<Uint8Array>;
}

/** @example const file = new OutgoingFile(blobSource(chosen)); */
export class OutgoingFile implements OutgoingWork {
  private ciphertext?: Ciphertext;

  constructor(private readonly original: ByteSource) {}

  async encrypt(tail: Uint8Array, recipient: string): Promise<number> {
    this.ciphertext = await encrypt(followedBy(this.original, tail), recipient);
    return this.ciphertext.size;
  }

  next(length: number): Promise<Uint8Array> {
    if (!this.ciphertext) throw new Error('Nothing is being encrypted.');
    return this.ciphertext.next(length);
  }
}
