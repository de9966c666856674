// All work on a document runs here, so that the page stays responsive. The worker itself sends
// nothing.
import {
  BlobStore,
  findTemplate,
  HeldFile,
  OutgoingFile,
  RequestFile,
  type ExtendedPdf,
  type LocalDocument,
  type RequestFacts,
  type TemplateRecord,
} from '@freesign/client';
import { blobSource, type FontLoader } from '@freesign/pdf';
import type { Language } from '@freesign/messages';
import type { PdfReport } from '@freesign/verifier';
import { expose, proxy, type ProxyMarked } from 'comlink';
import { keepErrorCodes } from './errors.ts';
import type { renew } from './renew.ts';
import { prepareHashing, signingWork, type OnProgress } from './signing-work.ts';
import type { ListsLoader } from './trusted-lists.ts';
import type { Extras } from './verify.ts';

/** A carried request's file, for `fetchVersion` and `RequestTurn`. */
class CarriedFile extends RequestFile {
  constructor(
    identity: string,
    fonts: FontLoader,
    private readonly blobs = new BlobStore(),
  ) {
    super(identity, blobs, fonts);
  }

  override async document(): Promise<LocalDocument & ProxyMarked> {
    return proxy(await super.document());
  }

  /** The version that `fetchVersion` gave last. */
  blob(): Blob {
    return this.blobs.blob();
  }
}

/** The same, for a device that has the PDF and no key. */
class ChosenFile extends HeldFile {
  constructor(
    private readonly chosen: File,
    password: string,
    fonts: FontLoader,
  ) {
    super(blobSource(chosen), { name: chosen.name, password }, fonts);
  }

  override async document(): Promise<LocalDocument & ProxyMarked> {
    return proxy(await super.document());
  }

  blob(): Blob {
    return new Blob([this.chosen, ...(this.tails as BlobPart[])]);
  }
}

const work = {
  ...signingWork,

  findTemplate(file: Blob, password: string): Promise<TemplateRecord | undefined> {
    return findTemplate(blobSource(file), password);
  },

  /** For `sendRequest`. */
  outgoing(file: Blob): OutgoingFile & ProxyMarked {
    return proxy(new OutgoingFile(blobSource(file)));
  },

  requestFile(identity: string, fonts: FontLoader): CarriedFile & ProxyMarked {
    return proxy(new CarriedFile(identity, fonts));
  },

  heldFile(file: File, password: string, fonts: FontLoader): ChosenFile & ProxyMarked {
    return proxy(new ChosenFile(file, password, fonts));
  },

  async verify(
    file: Blob,
    password: string,
    extras: Extras,
    onProgress: OnProgress,
    lists?: ListsLoader,
  ): Promise<PdfReport> {
    return (await import('./verify.ts')).verify(file, password, extras, onProgress, lists);
  },

  async renew(...given: Parameters<typeof renew>): Promise<ExtendedPdf> {
    return (await import('./renew.ts')).renew(...given);
  },

  async auditCertificate(
    bundleFile: Uint8Array,
    fonts: FontLoader,
    language: Language,
  ): Promise<Uint8Array> {
    return (await import('./verify.ts')).certificateOf(bundleFile, fonts, language);
  },

  async requestCertificate(
    report: PdfReport,
    facts: RequestFacts,
    fonts: FontLoader,
  ): Promise<Uint8Array> {
    return (await import('./verify.ts')).certificateOfReport(report, facts, fonts);
  },
};

/** What a page can ask of the worker. */
export type Work = typeof work;

keepErrorCodes();
expose(work);
prepareHashing();
