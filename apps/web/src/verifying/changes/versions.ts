// The version that was signed and the whole file, both open in pdf.js, and their pages compared.
import type { Box } from '@freesign/pdf';
import type { SignatureReport } from '@freesign/verifier';
import type { PDFDocumentProxy, PDFPageProxy } from 'pdfjs-dist';
import type { Chosen } from '../../components/use-file-task.ts';
import { drawPage, openRenderer, prepareWidgets, sizeOf } from '../../document/renderer.ts';
import { mostTellingFirst, pairPages, type PagePair } from './page-pairs.ts';
import { changedWords, textsOf, type PlacedText } from './page-words.ts';
import { differingRegions } from './regions.ts';

export interface Versions {
  before: PDFDocumentProxy;
  after: PDFDocumentProxy;
  /** In the order in which they are to be compared. */
  pairs: PagePair[];
}

/** A PNG takes a small part of a canvas's memory, and it prints. */
export interface Picture {
  png: Blob;
  width: number;
  height: number;
}

export interface Difference {
  box: Box;
  words: { before: string; after: string };
}

export interface ComparedPage {
  pair: PagePair;
  outcome: 'same' | 'changed' | 'resized' | 'added' | 'removed' | 'undrawable';
  before?: Picture;
  after?: Picture;
  differences: Difference[];
}

interface Drawn {
  page: PDFPageProxy;
  canvas: HTMLCanvasElement;
}

/** About 140 dots an inch on A4: a changed decimal point in small print still shows. */
const PIXELS = 1_900_000;
const MAX_SIDE = 8000;

/** Opens both versions until `signal` aborts. */
export async function openVersions(
  { file, password }: Chosen,
  { signed_length, changes }: SignatureReport,
  signal: AbortSignal,
): Promise<Versions> {
  const [before, after] = await Promise.all([
    openRenderer(file.slice(0, signed_length ?? 0), password, signal),
    openRenderer(file, password, signal),
  ]);
  // Reading every page's id takes long in a long file, and is needed only where pages shifted.
  const hasShifted =
    before.numPages !== after.numPages ||
    changes.some(({ finding }) => finding?.code === 'page_removed');
  const idsOf = (pdf: PDFDocumentProxy): Promise<unknown[]> => {
    const numbers = Array.from({ length: pdf.numPages }, (_, index) => index + 1);
    return Promise.all(numbers.map(async (number) => (hasShifted ? idOf(pdf, number) : number)));
  };
  const pairs = pairPages(...(await Promise.all([idsOf(before), idsOf(after)])));
  return { before, after, pairs: mostTellingFirst(pairs, changes) };
}

/** The page's object number, or else a value that equals no other. */
async function idOf(pdf: PDFDocumentProxy, number: number): Promise<unknown> {
  const page = await pdf.getPage(number).catch(() => undefined);
  return page?.ref?.num ?? Symbol();
}

/** Draws a page in both versions. One that cannot be drawn never counts as the same. */
export async function comparePage(
  versions: Versions,
  pair: PagePair,
  signal: AbortSignal,
): Promise<ComparedPage> {
  const drawings = await Promise.allSettled([
    draw(versions.before, pair.before, signal),
    draw(versions.after, pair.after, signal),
  ]);
  const [before, after] = drawings.map((each) => ('value' in each ? each.value : undefined));
  try {
    const hasFailed = drawings.some(({ status }) => status === 'rejected');
    const found = hasFailed ? unmarked('undrawable') : await compareDrawn(before, after);
    if (found.outcome === 'same') return { pair, ...found };
    return { pair, ...found, before: await pictureOf(before), after: await pictureOf(after) };
  } catch {
    return { pair, ...unmarked('undrawable') };
  } finally {
    for (const drawn of [before, after]) release(drawn);
  }
}

type Found = Pick<ComparedPage, 'outcome' | 'differences'>;

const unmarked = (outcome: Found['outcome']): Found => ({ outcome, differences: [] });

async function compareDrawn(before?: Drawn, after?: Drawn): Promise<Found> {
  if (!before) return unmarked('added');
  if (!after) return unmarked('removed');
  const [was, now] = [sizeOf(before.page), sizeOf(after.page)];
  if (was.width !== now.width || was.height !== now.height) return unmarked('resized');
  const regions = differingRegions(pixelsOf(before), pixelsOf(after));
  if (regions.length === 0) return unmarked('same');
  // The pictures stand by themselves where the text cannot be read.
  const read = ({ page }: Drawn): Promise<PlacedText[]> => textsOf(page).catch(() => []);
  const texts = await Promise.all([read(before), read(after)]);
  const differences = regions.map((box) => ({ box, words: changedWords(box, ...texts) }));
  return { outcome: 'changed', differences };
}

async function draw(
  pdf: PDFDocumentProxy,
  number: number | undefined,
  signal: AbortSignal,
): Promise<Drawn | undefined> {
  if (!number) return undefined;
  const page = await pdf.getPage(number);
  const { width, height } = sizeOf(page);
  const shape = width / height;
  const pixels = Math.min(Math.sqrt(PIXELS * shape), MAX_SIDE * Math.min(1, shape));
  await prepareWidgets(pdf, page, []);
  return { page, canvas: await drawPage(page, { pixels, signal }) };
}

function pixelsOf({ canvas }: Drawn): ImageData {
  const pixels = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height);
  if (!pixels) throw new Error('The page cannot be read back.');
  return pixels;
}

async function pictureOf(drawn: Drawn | undefined): Promise<Picture | undefined> {
  if (!drawn) return undefined;
  const { canvas } = drawn;
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error('The page cannot be kept as a picture.');
  return { png, width: canvas.width, height: canvas.height };
}

/** Safari frees a canvas only once it is empty. */
function release(drawn: Drawn | undefined): void {
  if (!drawn) return;
  drawn.canvas.width = 0;
  drawn.page.cleanup();
}
