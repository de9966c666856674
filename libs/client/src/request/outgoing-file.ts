import { hasCode } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import { followedBy, openSignable, PdfFile, type ByteSource } from '@freesign/pdf';
import { encrypt, type Ciphertext } from './encryption.ts';

/** Encrypts the sender's file piece by piece. Only plain data crosses it, as a worker needs. */
export interface OutgoingWork {
  /** The password that signers need, if any. Refuses where that would be the owner's. */
  passwordToShare(typed: string | undefined): Promise<string | undefined>;
  /** Begins anew, with the original followed by `tail`. Returns the ciphertext's size. */
  encrypt(tail: Uint8Array, recipient: string): Promise<number>;
  next(length: number): Promise<Uint8Array>;
}

/** @example const file = new OutgoingFile(blobSource(chosen)); */
export class OutgoingFile implements OutgoingWork {
  private ciphertext?: Ciphertext;

  constructor(private readonly original: ByteSource) {}

  async passwordToShare(typed: string | undefined): Promise<string | undefined> {
    if (!typed) return undefined;
    try {
      await openSignable(this.original);
      return undefined;
    } catch (error) {
      if (hasCode(error, 'pdf_signing_forbidden'))
        refuse(
          'owner_password',
          "This PDF can be signed only with its owner's password, which is never sent. " +
            'Save a copy that allows signing, and send that.',
        );
      if (!hasCode(error, 'pdf_password_required')) throw error;
    }
    if ((await PdfFile.open(this.original, typed)).encryption?.isOpenedAsOwnerOnly)
      refuse(
        'owner_password',
        "That is this PDF's owner password, which is never sent. " +
          'Open the file with the password that the signers are to have.',
        { reason: 'entered' },
      );
    return typed;
  }

  async encrypt(tail: Uint8Array, recipient: string): Promise<number> {
    this.ciphertext = await encrypt(followedBy(this.original, tail), recipient);
    return this.ciphertext.size;
  }

  next(length: number): Promise<Uint8Array> {
    if (!this.ciphertext) throw new Error('Nothing is being encrypted.');
    return this.ciphertext.next(length);
  }
}
