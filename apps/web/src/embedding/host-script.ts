// Served as /embed.js. It runs in other people's pages, so it is small and adds one global.
import {
  faultOfOpening,
  messageFrom,
  VERSION,
  type Ending,
  type FrameMessage,
  type HostMessage,
  type Opening,
  type Signer,
} from './messages.ts';

/** The server puts it around the script. */
declare const DEPLOYMENT: { url: string; origins: string[] };

interface Signed {
  file: File;
  sha256: string;
  signer: Signer;
  finished: boolean;
  envelopeId?: string;
  requestId?: string;
}

type EmbedError = Error & { code: string };

interface Options extends Pick<Opening, 'signer' | 'user'> {
  pdf?: Blob | BufferSource;
  name?: string;
  password?: string;
  link?: string;
  /** A tag such as `de` or `pt-BR`. */
  language?: string;
  /** The file counts as handed over once this has returned, or its promise has resolved. */
  onSigned: (signed: Signed) => unknown;
  onEnded?: (ended: { status: Ending; requestId: string }) => void;
  onError?: (error: EmbedError) => void;
}

/** How long a frame that has loaded may stay silent. One that was blocked also counts as loaded. */
const PATIENCE_MS = 20_000;

/** How long a closed frame is left to note that its file was taken. */
const LAST_WORD_MS = 2000;

const errorOf = (code: string, message: string): EmbedError =>
  Object.assign(new Error(message), { code });

function refuse(problem: string): never {
  throw errorOf('invalid_options', `FreeSign.embed: ${problem}`);
}

function openingOf(options: Options): Opening {
  const { pdf, name, password, link, signer, user, language = '', onSigned } = options;
  const isBytes = pdf instanceof ArrayBuffer || ArrayBuffer.isView(pdf);
  const opening = {
    pdf: isBytes ? new Blob([pdf]) : pdf,
    name: name ?? (pdf instanceof File ? pdf.name : undefined),
    signer:
      signer && typeof signer === 'object' ? { name: signer.name, email: signer.email } : signer,
    ...{ password, link, user },
  };
  const fault = faultOfOpening(opening);
  if (fault) refuse(fault);
  if (typeof language !== 'string') refuse('`language` must be a string, such as "de".');
  if (typeof onSigned !== 'function') refuse('`onSigned` must be a function. It gets the file.');
  return opening as Opening;
}

function newFrame({ language }: Options): HTMLIFrameElement {
  const frame = document.createElement('iframe');
  frame.src = `${DEPLOYMENT.url}/embed${language ? `?lang=${encodeURIComponent(language)}` : ''}`;
  frame.title = 'Sign a document';
  frame.allow = 'publickey-credentials-get';
  // The host's own address may hold a token.
  frame.referrerPolicy = 'strict-origin';
  frame.style.cssText = 'display:block;width:100%;height:var(--freesign-height,90svh);border:0';
  return frame;
}

const notListed = (): EmbedError =>
  errorOf(
    'origin_not_allowed',
    `This site may not show the signing page of ${DEPLOYMENT.url}. ` +
      `That service's operator can add ${location.origin} to EMBED_ORIGINS.`,
  );

const notLoaded = (): EmbedError =>
  errorOf(
    'frame_not_loaded',
    `The signing page of ${DEPLOYMENT.url} has not loaded. Reload to try again. If it stays ` +
      "so, this site's frame-src must allow it, and EMBED_ORIGINS must list every page around it.",
  );

/** One frame, from when it is put into the page until it is closed. */
class Embedding {
  private readonly frame: HTMLIFrameElement;
  private readonly notice = document.createElement('p');
  private readonly listening = new AbortController();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isReady = false;
  private handingOver: Promise<void> | undefined;

  constructor(
    private readonly container: Element,
    private readonly opening: Opening,
    private readonly options: Options,
  ) {
    this.frame = newFrame(options);
  }

  open(): void {
    if (!DEPLOYMENT.origins.includes(location.origin)) {
      // Later, so that `onError` can use what `embed` returns.
      this.timer = setTimeout(() => this.showFailure(notListed()));
      return;
    }
    const { signal } = this.listening;
    addEventListener('message', (event) => this.hear(event), { signal });
    this.frame.addEventListener('load', () => this.awaitReady(), { signal, once: true });
    this.container.append(this.frame);
  }

  close(): void {
    clearTimeout(this.timer);
    this.listening.abort();
    this.notice.remove();
    if (!this.handingOver) return this.frame.remove();
    // Hosts close in `onSigned`, or right after. A frame that never heard that its file was taken
    // would offer it again at the next visit.
    this.frame.style.display = 'none';
    void this.handingOver.then(() => setTimeout(() => this.frame.remove(), LAST_WORD_MS));
  }

  private awaitReady(): void {
    if (!this.isReady) this.timer = setTimeout(() => this.showFailure(notLoaded()), PATIENCE_MS);
  }

  /** For when the frame cannot speak for itself. */
  private showFailure(error: EmbedError): void {
    this.notice.setAttribute('role', 'alert');
    this.notice.lang = 'en';
    this.notice.textContent = error.message;
    this.container.prepend(this.notice);
    this.report(error);
  }

  private report(error: EmbedError): void {
    (this.options.onError ?? console.error)(error);
  }

  private tell(message: HostMessage): void {
    this.frame.contentWindow?.postMessage({ freesign: VERSION, ...message }, DEPLOYMENT.url);
  }

  private hear(event: MessageEvent): void {
    const peer = { window: this.frame.contentWindow, origins: [DEPLOYMENT.url] };
    const message = messageFrom<FrameMessage>(peer, event);
    if (message?.freesign !== VERSION) return;
    switch (message.type) {
      // A frame that reloads is ready again, and has forgotten what it was given.
      case 'ready':
        this.isReady = true;
        clearTimeout(this.timer);
        this.notice.remove();
        return this.tell({ type: 'open', ...this.opening });
      case 'title':
        this.frame.title = message.title;
        return;
      case 'signed':
        this.handingOver = Promise.resolve().then(() => this.handOver(message));
        return;
      case 'ended':
        return this.options.onEnded?.({ status: message.status, requestId: message.request_id });
      case 'error':
        return this.report(errorOf(message.code, message.message));
    }
  }

  private async handOver(message: FrameMessage & { type: 'signed' }): Promise<void> {
    const { bytes, name, sha256, signer, finished } = message;
    const file = new File([bytes], name, { type: 'application/pdf' });
    const ids = { envelopeId: message.envelope_id, requestId: message.request_id };
    try {
      await this.options.onSigned({ file, sha256, signer, finished, ...ids });
      this.tell({ type: 'received', sha256 });
    } catch (cause) {
      this.tell({ type: 'not_received', sha256 });
      const error = errorOf('not_received', '`onSigned` failed. The signer can try again.');
      this.report(Object.assign(error, { cause }));
    }
  }
}

function embed(where: Element | string, options?: Options): { close: () => void } {
  const container = typeof where === 'string' ? document.querySelector(where) : where;
  if (!(container instanceof Element))
    refuse('The first argument must be an element, or the selector of one that is in the page.');
  if (!options) refuse('The second argument must hold the options.');
  const embedding = new Embedding(container, openingOf(options), options);
  embedding.open();
  return { close: () => embedding.close() };
}

Object.assign(globalThis, { FreeSign: { embed } });
