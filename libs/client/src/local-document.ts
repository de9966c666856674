import { concat, createHashState, fromBase64, toHex, type HashState } from '@freesign/crypto';
import { normalizeName } from '@freesign/domain';
import type { SealAnswer } from '@freesign/evidence';
import {
  embedCms,
  findEmptySpot,
  findFreeSpot,
  findSuggestions,
  followedBy,
  hashRange,
  initialsOf,
  openSignable,
  prepareRequest,
  prepareSignature,
  previewAppearance,
  proposeFields,
  readForm,
  Typesetter,
  validationRevision,
  writeTemplate,
  type Allowance,
  type ByteSource,
  type EmptySignatureField,
  type FontLoader,
  type Form,
  type InkMap,
  type PassOptions,
  type Placement,
  type PreparedRequest,
  type PreparedSignature,
  type PreviewItem,
  type Proposals,
  type RequestPlan,
  type RequestRecord,
  type Signable,
  type SignaturePlan,
  type SignatureTarget,
  type Suggestion,
  type TemplatePlan,
} from '@freesign/pdf';
import { loadWording } from './pdf-wording.ts';
import { rehearse } from './rehearse.ts';
import { reviewLayout, type Layout, type Review } from './review.ts';
import { stampOf, type Intent } from './signature-plan.ts';
import { findUndrawable, type DrawnTexts, type Undrawable } from './undrawable.ts';

/** What is known of a PDF once it is open: its hash, its size, and what may be added to it. */
export interface DocumentSummary {
  sha256: string;
  size: number;
  pageCount: number;
  signatureCount: number;
  allowance: Allowance;
  emptyFields: EmptySignatureField[];
  /** The request that the file was prepared for. */
  request?: RequestRecord;
}

/** The signature's revision, with a gap for the seal, and the digest that the seal must cover. */
export interface PreparedRevision extends PreparedSignature {
  byteRangeSha256: string;
}

/** The signed file is the original, followed by `tail`. */
export interface SignedFile {
  tail: Uint8Array;
  sha256: string;
}

/**
 * All that a ceremony asks of the document. Only plain data crosses it, so the document can live in
 * a worker.
 */
export interface DocumentWork {
  summary(): Promise<DocumentSummary>;
  defaultTarget(page?: number): Promise<SignatureTarget>;
  rehearse(plan: SignaturePlan): Promise<void>;
  prepare(plan: SignaturePlan): Promise<PreparedRevision>;
  complete(
    prepared: PreparedRevision,
    seal: Pick<SealAnswer, 'cms_base64' | 'signer_cert_base64' | 'dss'>,
  ): Promise<SignedFile>;
}

export interface OpenOptions extends PassOptions {
  fonts: FontLoader;
  password?: string;
}

/**
 * A PDF on this device. It is read once, for its hash; the other two digests continue from that
 * hash's state.
 */
export class LocalDocument implements DocumentWork {
  private constructor(
    private readonly signable: Signable,
    private readonly hashed: HashState,
    private readonly typesetter: Typesetter,
    private readonly password?: string,
  ) {}

  /**
   * Refuses a file that cannot be signed, before the long work of hashing it.
   *
   * @example const document = await LocalDocument.open(blobSource(file), { fonts });
   */
  static async open(
    source: ByteSource,
    { fonts, password, ...pass }: OpenOptions,
  ): Promise<LocalDocument> {
    const signable = await openSignable(source, password);
    const hashed = await hashRange(await createHashState('sha256'), source, [0, source.size], pass);
    return new LocalDocument(signable, hashed, new Typesetter(fonts), password);
  }

  summary(): Promise<DocumentSummary> {
    const { file, pages, signatures, allowance, emptyFields, request } = this.signable;
    const counts = {
      size: file.source.size,
      pageCount: pages.count,
      signatureCount: signatures.length,
    };
    return Promise.resolve({
      sha256: this.digestWith(),
      ...counts,
      allowance,
      emptyFields,
      ...(request && { request }),
    });
  }

  /**
   * The document's own fields, and what it allows a signer to fill in and add. In a prepared file,
   * `position` leaves only that signer's fields open.
   */
  form(position?: number): Promise<Form> {
    return readForm(this.signable, position);
  }

  /** The fields that the document suggests for a request. */
  proposals(): Promise<Proposals> {
    return proposeFields(this.signable);
  }

  /** The revision that prepares this file for a request, and the prepared file's hash. */
  async prepareRequest(plan: RequestPlan): Promise<PreparedRequest & SignedFile> {
    const prepared = await prepareRequest(this.signable, plan, this.typesetter);
    return { ...prepared, sha256: this.digestWith(prepared.tail) };
  }

  /**
   * The template is this file, followed by these bytes. A field that no request could have is
   * refused now, and not when the template is used.
   */
  async templateTail(plan: TemplatePlan): Promise<Uint8Array> {
    // The server is not told a template's title, so no font is fetched for it.
    await prepareRequest(this.signable, { ...plan, title: undefined }, this.typesetter);
    return writeTemplate(this.signable, plan, this.digestWith());
  }

  /** This file with a revision appended. What was hashed is not read again. */
  async extendedBy(tail: Uint8Array): Promise<LocalDocument> {
    const signable = await openSignable(followedBy(this.signable.file.source, tail), this.password);
    const hashed = this.hashed.copy();
    hashed.update(tail);
    return new LocalDocument(signable, hashed, this.typesetter, this.password);
  }

  /** Where the document asks for a signature, a date, initials or a name. */
  suggestions(): Promise<Suggestion[]> {
    return findSuggestions(this.signable);
  }

  /**
   * The place where a signature covers least, on the last page unless one is given. `ink` is that
   * page's, for a caller that can render it.
   */
  freeSpot(page?: number, ink?: InkMap): Promise<Placement> {
    return findFreeSpot(this.signable, page, ink);
  }

  /** Like `freeSpot`, but undefined unless the place is known to cover nothing. */
  emptySpot(page?: number, ink?: InkMap): Promise<Placement | undefined> {
    return findEmptySpot(this.signable, page, ink);
  }

  /**
   * A PDF of one page with the drawing that the file will get, but for the time and the QR code's
   * link, which the server supplies. Give `api.now()` to show the server's time.
   */
  async preview(intent: Intent, item: PreviewItem, now = new Date()): Promise<Uint8Array> {
    const person = { name: normalizeName(intent.name), email: intent.email.trim().toLowerCase() };
    const stamp = stampOf({ ...intent, ...person }, await loadWording(intent), now);
    const text = item.text || (item.kind === 'initials' ? initialsOf(stamp.name) : undefined);
    return previewAppearance(this.signable, stamp, { ...item, text }, this.typesetter);
  }

  /**
   * The characters of a name, a title or roles that no font has. They stop nobody, and show as
   * boxes, so say so beforehand. An intent can be passed as it is.
   */
  undrawable(texts: DrawnTexts): Promise<Undrawable> {
    return findUndrawable(this.typesetter, texts);
  }

  /** The required fields that an intent leaves empty, and what it puts over text. */
  review(intent: Layout): Promise<Review> {
    return reviewLayout(this.signable, intent);
  }

  /**
   * An empty spot on the last page, or else the certificate page; or the best spot on a page that
   * is given. An empty field is taken unasked only where nothing else is allowed: it may be meant
   * for someone else.
   */
  async defaultTarget(page?: number): Promise<SignatureTarget> {
    const { allowance, emptyFields } = this.signable;
    if (!allowance.newVisibleField || !allowance.newField) {
      const field = emptyFields.find(({ placement }) => placement) ?? emptyFields[0];
      return field ? { field: field.name } : { invisible: true };
    }
    const placement = page === undefined ? await this.emptySpot() : await this.freeSpot(page);
    if (placement) return { placement };
    // A signed or restricted file gets no certificate page.
    return allowance.restriction ? { invisible: true } : { invisible: true, certificatePage: true };
  }

  /**
   * Goes through every step with nothing sent, so that whatever would fail does so before a code is
   * mailed.
   */
  rehearse(plan: SignaturePlan): Promise<void> {
    return rehearse(this.signable, plan, this.typesetter);
  }

  async prepare(plan: SignaturePlan): Promise<PreparedRevision> {
    const { bytes, gap } = await prepareSignature(this.signable, plan, this.typesetter);
    return {
      bytes,
      gap,
      byteRangeSha256: this.digestWith(bytes.subarray(0, gap[0]), bytes.subarray(gap[1])),
    };
  }

  async complete(
    prepared: PreparedRevision,
    seal: Parameters<DocumentWork['complete']>[1],
  ): Promise<SignedFile> {
    let tail = embedCms(prepared, fromBase64(seal.cms_base64));
    if (seal.dss) {
      const { ca_cert_base64, chain_base64, crl_base64, chain_crls_base64 } = seal.dss;
      const distinct = new Set([seal.signer_cert_base64, ca_cert_base64, ...chain_base64]);
      const certificates = [...distinct].map(fromBase64);
      const revocationLists = [crl_base64, ...chain_crls_base64].map(fromBase64);
      const signed = await this.signable.file.extendedBy(tail);
      tail = concat([tail, await validationRevision(signed, certificates, revocationLists)]);
    }
    return { tail, sha256: this.digestWith(tail) };
  }

  private digestWith(...appended: Uint8Array[]): string {
    const state = this.hashed.copy();
    for (const bytes of appended) state.update(bytes);
    return toHex(state.digest());
  }
}
