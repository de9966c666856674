import { createHashState, toHex, type HashState } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import { bytesSource, prefixOf, type FontLoader } from '@freesign/pdf';
import type { PdfReport } from '@freesign/verifier';
import { LocalDocument, type DocumentWork } from '../local-document.ts';
import { decryptAbout, encrypt, recipientOf, type About } from './encryption.ts';
import { IncomingPart } from './incoming-part.ts';
import type { PlainStore } from './plain-store.ts';

/**
 * All that is asked of a carried file on a device. Only plain data crosses it, so it can live in a
 * worker, which sends nothing itself.
 */
export interface RequestFileWork {
  /** Also shows whether the key is this request's. */
  readAbout(encrypted: string | null): Promise<About>;
  /** Drops the parts that these hashes do not continue, and says how many stay. */
  keepParts(hashes: readonly string[]): Promise<number>;
  /** Begins the part after the whole ones, and drops one that was left unfinished. */
  beginPart(): Promise<void>;
  writePart(ciphertext: Uint8Array): Promise<void>;
  /** `sha256` is that of the whole file with this part. */
  endPart(sha256: string): Promise<void>;
  /** The verifier's report on the first so many parts. */
  verify(trustFiles: Uint8Array[], partCount: number): Promise<PdfReport>;
  /** The version that is here now, to be signed. */
  document(): Promise<DocumentWork>;
  /** A signer's appended bytes, as an age file. */
  encryptPart(tail: Uint8Array): Promise<Uint8Array>;
}

interface HeldPart {
  sha256: string;
  /** Of the file up to this part's end. */
  size: number;
  hashed: HashState;
}

/**
 * A carried request's file on this device, which `fetchVersion` fills and keeps up to date.
 *
 * @example const file = new RequestFile(identityOf(link), new BlobStore(), fonts);
 */
export class RequestFile implements RequestFileWork {
  private parts: HeldPart[] = [];
  private incoming?: { part: IncomingPart; hashed: HashState };
  private opened?: { sha256: string; document: LocalDocument };
  private password?: string;

  constructor(
    private readonly identity: string,
    private readonly store: PlainStore,
    private readonly fonts: FontLoader,
  ) {}

  async readAbout(encrypted: string | null): Promise<About> {
    const about = encrypted
      ? await decryptAbout(encrypted, this.identity)
      : { name: 'document.pdf' };
    this.password = 'password' in about ? about.password : undefined;
    return about;
  }

  async keepParts(hashes: readonly string[]): Promise<number> {
    const firstOther = this.parts.findIndex(({ sha256 }, i) => sha256 !== hashes[i]);
    if (firstOther !== -1) this.parts = this.parts.slice(0, firstOther);
    await this.dropUnfinished();
    return this.parts.length;
  }

  async beginPart(): Promise<void> {
    await this.dropUnfinished();
    const hashed = this.parts.at(-1)?.hashed.copy() ?? (await createHashState('sha256'));
    const part = new IncomingPart(this.identity, (plain) => {
      hashed.update(plain);
      return this.store.append(plain);
    });
    this.incoming = { part, hashed };
  }

  writePart(ciphertext: Uint8Array): Promise<void> {
    return this.begun().part.write(ciphertext);
  }

  async endPart(sha256: string): Promise<void> {
    const { part, hashed } = this.begun();
    await part.end();
    if (toHex(hashed.copy().digest()) !== sha256)
      refuse('part_mismatch', 'It does not have the hash that was recorded for it.');
    this.parts.push({ sha256, size: (await this.store.source()).size, hashed });
    this.incoming = undefined;
  }

  async verify(trustFiles: Uint8Array[], partCount: number): Promise<PdfReport> {
    const { joinTrust, readTrustFile, verifyPdf } = await import('@freesign/verifier');
    const source = prefixOf(await this.store.source(), this.parts[partCount - 1]?.size ?? 0);
    const trust = joinTrust(trustFiles.map(readTrustFile));
    return verifyPdf(source, { ...trust, password: this.password });
  }

  async document(): Promise<LocalDocument> {
    const last = this.parts.at(-1);
    if (!last) throw new Error('No version is here yet. Call fetchVersion first.');
    if (this.opened?.sha256 === last.sha256) return this.opened.document;
    const source = prefixOf(await this.store.source(), last.size);
    const { fonts, password } = this;
    const document = await LocalDocument.open(source, { fonts, password });
    this.opened = { sha256: last.sha256, document };
    return document;
  }

  async encryptPart(tail: Uint8Array): Promise<Uint8Array> {
    const ciphertext = await encrypt(bytesSource(tail), await recipientOf(this.identity));
    return ciphertext.next(ciphertext.size);
  }

  private begun(): NonNullable<RequestFile['incoming']> {
    if (!this.incoming) throw new Error('No part has begun.');
    return this.incoming;
  }

  private async dropUnfinished(): Promise<void> {
    await this.incoming?.part.abandon();
    this.incoming = undefined;
    await this.store.truncate(this.parts.at(-1)?.size ?? 0);
  }
}
