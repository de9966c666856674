// pdf.js draws pages and lays out their text. Its scripting sandbox is not even served, so a
// document's scripts cannot run.
import type { Box } from '@freesign/pdf';
import type * as PdfJs from 'pdfjs-dist';
import { keepWorkerReady, takeWorker, type StartedWorker } from '../worker/spare-workers.ts';

const FOLDER = '/generated/pdfjs';
const WORKER = `${FOLDER}/pdf.worker.mjs`;

export const WHOLE_PAGE: Box = { x: 0, y: 0, width: 1, height: 1 };

/** A page's size as it is displayed, in points. */
export interface PageSize {
  width: number;
  height: number;
}

/** What tools/trim-pdfjs.ts leaves of pdf.js. */
type Library = Pick<
  typeof PdfJs,
  'AnnotationMode' | 'getDocument' | 'PDFDataRangeTransport' | 'PDFWorker' | 'TextLayer'
>;

let sharedWorker: { worker: PdfJs.PDFWorker; failed: Promise<never> } | undefined;
let library: Promise<Library> | undefined;
let failedLoads = 0;

function loadPdfJs(): Promise<Library> {
  // A browser remembers that an import failed, so another attempt needs another address.
  const address = `${FOLDER}/pdf.mjs${failedLoads ? `?attempt=${failedLoads}` : ''}`;
  library ??= (import(/* turbopackIgnore: true */ address) as Promise<Library>).catch(
    (error: unknown) => {
      library = undefined;
      failedLoads++;
      throw error;
    },
  );
  return library;
}

/** Fetches and starts pdf.js ahead of a document. A failure shows when one is opened. */
export function prepareRenderer(): void {
  keepWorkerReady(WORKER);
  loadPdfJs().catch(() => undefined);
}

/** We start the workers ourselves: pdf.js would do so late, and never again after a failure. */
function workerOf(pdfjs: Library, { worker }: StartedWorker): PdfJs.PDFWorker {
  return pdfjs.PDFWorker.create({ port: worker, verbosity: 0 });
}

const SETTINGS = {
  isEvalSupported: false,
  // Fetched by the page, where the traffic panel sees them.
  useWorkerFetch: false,
  cMapUrl: `${FOLDER}/cmaps/`,
  standardFontDataUrl: `${FOLDER}/standard_fonts/`,
  wasmUrl: `${FOLDER}/wasm/`,
  verbosity: 0,
};

/** Opens a file until `signal` aborts. Only the ranges that a page needs are read. */
export async function openRenderer(
  file: Blob,
  password: string,
  signal: AbortSignal,
): Promise<PdfJs.PDFDocumentProxy> {
  const pdfjs = await loadPdfJs();
  signal.throwIfAborted();
  const range = new pdfjs.PDFDataRangeTransport(file.size, null);
  // pdf.js would wait for ever for a range of a file that was moved or deleted.
  const unreadable = new Promise<never>((_, reject) => {
    range.requestDataRange = (start, end) => {
      const deliver = (bytes: ArrayBuffer): void => {
        if (!signal.aborted) range.onDataRange(start, new Uint8Array(bytes));
      };
      file.slice(start, end).arrayBuffer().then(deliver).catch(reject);
    };
  });
  const started = takeWorker(WORKER);
  const task = pdfjs.getDocument({
    ...SETTINGS,
    worker: workerOf(pdfjs, started),
    range,
    password,
    disableAutoFetch: true,
    disableStream: true,
  });
  signal.addEventListener('abort', () => {
    void task.destroy().finally(() => started.worker.terminate());
  });
  return Promise.race([task.promise, unreadable, started.failed]);
}

/** Opens a small PDF until `signal` aborts. All of them share one worker. */
export async function openBytes(
  bytes: Uint8Array,
  signal: AbortSignal,
): Promise<PdfJs.PDFDocumentProxy> {
  const pdfjs = await loadPdfJs();
  signal.throwIfAborted();
  if (!sharedWorker) {
    const started = takeWorker(WORKER);
    sharedWorker = { worker: workerOf(pdfjs, started), failed: started.failed };
    started.failed.catch(() => {
      sharedWorker = undefined;
    });
  }
  const { worker, failed } = sharedWorker;
  // A copy, since pdf.js hands the buffer over to its worker.
  const task = pdfjs.getDocument({ ...SETTINGS, data: bytes.slice(), worker });
  signal.addEventListener('abort', () => task.destroy());
  return Promise.race([task.promise, failed]);
}

export function sizeOf(page: PdfJs.PDFPageProxy): PageSize {
  const { width, height } = page.getViewport({ scale: 1 });
  return { width, height };
}

interface Drawing {
  /** The width of the whole page, in pixels. */
  pixels: number;
  part?: Box;
  background?: string;
  signal?: AbortSignal;
}

/** Draws a page, or a part of it, on a new canvas. */
export async function drawPage(
  page: PdfJs.PDFPageProxy,
  { pixels, part = WHOLE_PAGE, background, signal }: Drawing,
): Promise<HTMLCanvasElement> {
  const { AnnotationMode } = await loadPdfJs();
  signal?.throwIfAborted();
  const viewport = page.getViewport({ scale: pixels / page.getViewport({ scale: 1 }).width });
  const canvas = document.createElement('canvas');
  canvas.width = Math.max(1, Math.round(viewport.width * part.width));
  canvas.height = Math.max(1, Math.round(viewport.height * part.height));
  // A canvas keeps the first context that it is asked for, and pdf.js asks for an opaque one.
  if (background) canvas.getContext('2d');
  const task = page.render({
    canvas,
    viewport,
    background,
    transform: [1, 0, 0, 1, -part.x * viewport.width, -part.y * viewport.height],
    annotationMode: AnnotationMode.ENABLE_STORAGE,
  });
  signal?.addEventListener('abort', () => task.cancel());
  await task.promise;
  return canvas;
}

/** Puts `canvas` in place of what `holder` shows. Safari frees a canvas only once it is empty. */
export function showCanvas(holder: HTMLElement | null, canvas?: HTMLCanvasElement): void {
  for (const old of holder?.querySelectorAll('canvas') ?? []) old.width = 0;
  holder?.replaceChildren(...(canvas ? [canvas] : []));
}

interface Annotation {
  id: string;
  fieldName?: string;
  fieldType?: string;
  fieldValue?: string | string[] | null;
  hasAppearance: boolean;
}

/**
 * From now on the page is drawn without the fields in `hidden`, and with every value that the file
 * holds no picture of. pdf.js would leave such a value out, and it would be signed unseen.
 */
export async function prepareWidgets(
  pdf: PdfJs.PDFDocumentProxy,
  page: PdfJs.PDFPageProxy,
  hidden: readonly string[],
): Promise<void> {
  const storage = pdf.annotationStorage;
  for (const annotation of (await page.getAnnotations()) as Annotation[]) {
    const { id, fieldName, fieldType, fieldValue, hasAppearance } = annotation;
    if (fieldName === undefined) continue;
    if (hidden.includes(fieldName)) storage.setValue(id, { noView: true });
    else if (storage.has(id)) storage.setValue(id, { noView: undefined });
    if ((fieldType === 'Tx' || fieldType === 'Ch') && !hasAppearance && fieldValue?.length)
      storage.setValue(id, { value: fieldValue.length === 1 ? fieldValue[0] : fieldValue });
  }
}

/** Fills `container` with the page's text, invisible and in place, to be selected and read out. */
export async function layText(
  page: PdfJs.PDFPageProxy,
  container: HTMLElement,
  signal: AbortSignal,
): Promise<void> {
  const { TextLayer } = await loadPdfJs();
  signal.throwIfAborted();
  container.replaceChildren();
  const layer = new TextLayer({
    textContentSource: page.streamTextContent(),
    container,
    viewport: page.getViewport({ scale: 1 }),
  });
  signal.addEventListener('abort', () => layer.cancel());
  await layer.render();
}
