import type * as PdfJs from 'pdfjs-dist';

const FOLDER = '/generated/pdfjs';

/** Loads pdf.js, which then reads only the ranges of the file that a page needs. */
export async function openRenderer(
  file: Blob,
  password: string,
  signal: AbortSignal,
): Promise<PdfJs.PDFDocumentProxy> {
  const pdfjs = (await import(/* turbopackIgnore: true */ `${FOLDER}/pdf.mjs`)) as typeof PdfJs;
  signal.throwIfAborted();
  pdfjs.GlobalWorkerOptions.workerSrc = `${FOLDER}/pdf.worker.mjs`;
  const range = new pdfjs.PDFDataRangeTransport(file.size, null);
  range.requestDataRange = (start, end) => {
    void file
      .slice(start, end)
      .arrayBuffer()
      .then((bytes) => {
        if (!signal.aborted) range.onDataRange(start, new Uint8Array(bytes));
      });
  };
  const task = pdfjs.getDocument({
    range,
    password,
    disableAutoFetch: true,
    disableStream: true,
    isEvalSupported: false,
    // Fetched by the page, where the traffic panel sees them.
    useWorkerFetch: false,
    cMapUrl: `${FOLDER}/cmaps/`,
    standardFontDataUrl: `${FOLDER}/standard_fonts/`,
    wasmUrl: `${FOLDER}/wasm/`,
    verbosity: 0,
  });
  signal.addEventListener('abort', () => task.destroy());
  return task.promise;
}

/** Enough pixels to stay sharp when pinched, and few enough for a phone's limit on a canvas. */
const MAX_PIXELS = 6_000_000;

export async function renderPage(
  page: PdfJs.PDFPageProxy,
  canvas: HTMLCanvasElement,
  signal: AbortSignal,
): Promise<void> {
  const { width, height } = page.getViewport({ scale: 1 });
  const scale = Math.min(
    Math.max(1500, canvas.clientWidth * devicePixelRatio) / width,
    Math.sqrt(MAX_PIXELS / width / height),
  );
  const viewport = page.getViewport({ scale });
  canvas.width = viewport.width;
  canvas.height = viewport.height;
  const task = page.render({ canvas, viewport });
  signal.addEventListener('abort', () => task.cancel());
  await task.promise;
  page.cleanup();
}
