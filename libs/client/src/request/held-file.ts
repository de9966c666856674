import { FreeSignError } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import { bytesSource, followedBy, type ByteSource, type FontLoader } from '@freesign/pdf';
import type { PdfReport } from '@freesign/verifier';
import { LocalDocument } from '../local-document.ts';
import { encrypt, safeFileName, type About } from './encryption.ts';
import type { RequestFileWork } from './request-file.ts';

const notNewest = (): FreeSignError =>
  new FreeSignError(
    'wrong_document',
    'This file is not the newest version of this document. ' +
      "Open the sender's link, which always gives that one.",
    { params: { reason: 'not_newest' } },
  );

/**
 * A carried request's newest version, for someone who has the PDF and no key. They can check it and
 * sign it, since it names the key to encrypt to. They cannot read what others add later.
 *
 * @example const file = new HeldFile(blobSource(chosen), { name: chosen.name }, fonts);
 */
export class HeldFile implements RequestFileWork {
  private opened?: LocalDocument;
  /** What this device has appended, which it needs no key to read. */
  private ownPart?: Uint8Array;
  private partCount = 0;
  /** What follows the PDF that was given, in the version that is here now. */
  readonly tails: Uint8Array[] = [];

  constructor(
    private source: ByteSource,
    private readonly about: About,
    private readonly fonts: FontLoader,
  ) {}

  readAbout(): Promise<About> {
    return Promise.resolve({ ...this.about, name: safeFileName(this.about.name) });
  }

  /** Refuses every version but the one that is here, or that one with this device's own part. */
  async keepParts(hashes: readonly string[]): Promise<number> {
    const isNewest = async (document: LocalDocument): Promise<boolean> =>
      (await document.summary()).sha256 === hashes.at(-1);
    if (!(await isNewest(await this.document()))) {
      if (!this.ownPart) throw notNewest();
      const signed = await (await this.document()).extendedBy(this.ownPart);
      if (!(await isNewest(signed))) throw notNewest();
      this.source = followedBy(this.source, this.ownPart);
      this.tails.push(this.ownPart);
      this.opened = signed;
    }
    this.partCount = hashes.length;
    return hashes.length;
  }

  beginPart = (): Promise<void> => Promise.reject(notNewest());
  writePart = this.beginPart;
  endPart = this.beginPart;

  async verify(trustFiles: Uint8Array[], partCount: number): Promise<PdfReport> {
    // Only the parts say where each signer's bytes end, so nobody can be blamed from here.
    if (partCount < this.partCount)
      throw new Error(
        "This file fails its checks. Open the sender's link, to learn whose turn is wrong.",
      );
    const { joinTrust, readTrustFile, verifyPdf } = await import('@freesign/verifier');
    const trust = joinTrust(trustFiles.map(readTrustFile));
    return verifyPdf(this.source, { ...trust, password: this.about.password });
  }

  async document(): Promise<LocalDocument> {
    const { fonts, about } = this;
    this.opened ??= await LocalDocument.open(this.source, { fonts, password: about.password });
    return this.opened;
  }

  async encryptPart(tail: Uint8Array): Promise<Uint8Array> {
    const recipient = (await (await this.document()).summary()).request?.recipient;
    if (!recipient)
      refuse('link_key_missing', "This file names no key to encrypt to. Open the sender's link.");
    this.ownPart = tail;
    const ciphertext = await encrypt(bytesSource(tail), recipient);
    return ciphertext.next(ciphertext.size);
  }
}
