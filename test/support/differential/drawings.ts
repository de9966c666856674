// All the pages of a small file, as each of four viewers draws them at a low resolution.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { python } from '../judges.ts';

export const MOST_PAGES = 5;
const SCALE = 0.4;
/** Grey levels by which smoothing may move a pixel. */
const NOISE = 24;
/** Pixels by which a viewer's rounding may reach beyond a box. */
const MARGIN = 2;

async function pageInPdfJs(document, number) {
  const page = await document.getPage(number);
  const viewport = page.getViewport({ scale: SCALE });
  const [width, height] = [Math.ceil(viewport.width), Math.ceil(viewport.height)];
  const { canvas, context } = document.canvasFactory.create(width, height);
  await page.render({ canvas, viewport }).promise;
  const { data } = context.getImageData(0, 0, width, height);
  const pixels = Buffer.alloc(width * height);
  for (let i = 0; i < pixels.length; i++) pixels[i] = data[i * 4 + 1];
  return { width, height, pixels };
}

async function inPdfJs(pdf) {
  const { getDocument } = await import('pdfjs-dist/legacy/build/pdf.mjs');
  const task = getDocument({
    data: new Uint8Array(pdf),
    standardFontDataUrl: 'node_modules/pdfjs-dist/standard_fonts/',
    verbosity: 0,
  });
  const document = await task.promise.catch(() => undefined);
  const pages = [];
  for (let number = 1; number <= Math.min(MOST_PAGES, document?.numPages ?? 0); number++)
    pages.push(await pageInPdfJs(document, number).catch(() => null));
  await task.destroy();
  return pages;
}

/**
 * Each viewer's pages. A page that it cannot draw is null, and a file that it cannot open has none.
 */
export async function drawingsOf(pdf) {
  const path = join(scratch, 'drawn.pdf');
  writeFileSync(path, pdf);
  const [others, pdfJs] = await Promise.all([
    python('differential/drawings_judge.py', { path, pages: MOST_PAGES, scale: SCALE }),
    inPdfJs(pdf),
  ]);
  const decoded = (page) => page && { ...page, pixels: Buffer.from(page.pixels, 'base64') };
  const entries = Object.entries(others).map(([viewer, pages]) => [viewer, pages.map(decoded)]);
  return { ...Object.fromEntries(entries), 'pdf.js': pdfJs };
}

/**
 * Whether two drawings of a page differ anywhere outside the boxes, whose sides are from 0 to 1.
 */
export function differs(before, after, boxes = []) {
  if (!before || !after) return Boolean(before) !== Boolean(after);
  const { width, height, pixels } = before;
  if (width !== after.width || height !== after.height) return true;
  if (pixels.equals(after.pixels)) return false;
  const isWithin = (at, start, length, size) =>
    at >= start * size - MARGIN - 1 && at <= (start + length) * size + MARGIN;
  return pixels.some(
    (grey, i) =>
      Math.abs(grey - after.pixels[i]) > NOISE &&
      !boxes.some(
        (box) =>
          isWithin(i % width, box.x, box.width, width) &&
          isWithin(Math.floor(i / width), box.y, box.height, height),
      ),
  );
}
