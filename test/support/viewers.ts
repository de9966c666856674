// A page in grey, as each of four viewers shows it.
import { readFileSync } from 'node:fs';
import { python, render } from './judges.ts';

const SCALE = 1.25;

async function inPython(viewer, path, page) {
  const shown = await python('viewers_judge.py', { viewer, path, page, scale: SCALE });
  return { ...shown, pixels: Buffer.from(shown.pixels, 'base64') };
}

async function inPdfJs(path, number) {
  const { getDocument } = await import('pdfjs-dist/legacy/build/pdf.mjs');
  const document = await getDocument({
    data: new Uint8Array(readFileSync(path)),
    standardFontDataUrl: 'node_modules/pdfjs-dist/standard_fonts/',
    verbosity: 0,
  }).promise;
  const page = await document.getPage(number);
  const viewport = page.getViewport({ scale: SCALE });
  const [width, height] = [Math.ceil(viewport.width), Math.ceil(viewport.height)];
  const { canvas, context } = document.canvasFactory.create(width, height);
  await page.render({ canvas, viewport }).promise;
  const { data } = context.getImageData(0, 0, width, height);
  await document.destroy();
  return { width, height, pixels: new Uint8Array(width * height).map((_, i) => data[i * 4 + 1]) };
}

export const VIEWERS = {
  Poppler: render,
  PDFium: (path, page) => inPython('pdfium', path, page),
  MuPDF: (path, page) => inPython('mupdf', path, page),
  'pdf.js': inPdfJs,
};

/** How many pixels differ in each box, and how many outside all of them. */
export function changedPixels(before, after, boxes) {
  const { width, height } = before;
  const changed = before.pixels.map((grey, i) => Number(Math.abs(grey - after.pixels[i]) > 40));
  const rest = Uint8Array.from(changed);
  const inside = boxes.map((box) => {
    const left = Math.max(0, Math.floor(box.x * width) - 2);
    const right = Math.min(width, Math.ceil((box.x + box.width) * width) + 2);
    const bottom = Math.min(height, (box.y + box.height) * height + 2);
    let count = 0;
    for (let y = Math.max(0, Math.floor(box.y * height) - 2); y < bottom; y++) {
      const row = [y * width + left, y * width + right];
      count += changed.subarray(...row).reduce((sum, pixel) => sum + pixel, 0);
      rest.fill(0, ...row);
    }
    return count;
  });
  return { inside, outside: rest.reduce((sum, pixel) => sum + pixel, 0) };
}
