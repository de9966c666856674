import { concat, FreeSignError } from '@freesign/crypto';
import { LIMITS } from '../limits.ts';
import { nameOf, numberOf, type Dict, type PdfValue, type Stream } from '../syntax/objects.ts';
import { Keyword, Parser } from '../syntax/parser.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { readFontMetrics, UNKNOWN_FONT, type FontMetrics } from './font-metrics.ts';
import {
  boxOfRect,
  IDENTITY,
  multiply,
  transformRect,
  type Matrix,
  type PageGeometry,
  type Rect,
} from './geometry.ts';
import { geometryOf, type Page } from './pages.ts';
import { PathTracer, type Drawing, type PathState } from './path-tracer.ts';
import { toRect, type Size } from './rects.ts';
import { INITIAL_TEXT_STATE, TextTracer, type GlyphRun, type TextState } from './text-tracer.ts';

/**
 * What a page shows, in points from the top left of the page as it is displayed. Text is estimated
 * from its fonts' widths; nothing is rendered.
 */
export interface PageContent extends Size {
  runs: GlyphRun[];
  images: Rect[];
  /** In the order of painting. */
  drawings: Drawing[];
  /** False where the content was damaged or too long to follow to its end. */
  isComplete: boolean;
  hasAllDrawings: boolean;
  /** How many graphics states the content saves and never restores. */
  openStates?: number;
}

const MAX_TOKENS = 1_500_000;
const MAX_IMAGES = 50_000;
const MAX_FONTS = 200;
const MAX_FORM_DEPTH = 8;
const UNIT_SQUARE: Rect = [0, 0, 1, 1];
const PLAIN_COLORS = /^(Device(Gray|RGB|CMYK)|Cal(Gray|RGB)|ICCBased)$/;

type GraphicsState = TextState & PathState;

class TooMuchContent extends Error {}

/** Follows a page's content, within limits. */
export async function readPageContent(file: PdfFile, page: Page): Promise<PageContent> {
  const geometry = await geometryOf(file, page);
  const { width, height } = geometry;
  const scanner = new Scanner(file);
  let isComplete = true;
  try {
    const parts: Uint8Array[] = [];
    for (const item of await file.list(page.dict.get('Contents')))
      parts.push(await scanner.read(item), Uint8Array.of(10));
    const start: GraphicsState = {
      ...INITIAL_TEXT_STATE,
      matrix: displayMatrix(geometry),
      clip: [0, 0, width, height],
      lineWidth: 1,
      hasPlainColors: true,
      lightness: 0,
    };
    await scanner.scan(concat(parts), await file.dict(page.dict.get('Resources')), start, 0);
  } catch (error) {
    if (!(error instanceof FreeSignError || error instanceof TooMuchContent)) throw error;
    isComplete = false;
  }
  const { text, paths, images } = scanner;
  return {
    width,
    height,
    runs: text.runs,
    images,
    drawings: paths.drawings,
    isComplete,
    hasAllDrawings: isComplete && paths.isComplete,
    openStates: scanner.openStates,
  };
}

/** The text of a widget's appearance, in its own space. None where it cannot be read to its end. */
export async function readAppearanceText(
  file: PdfFile,
  appearance: Stream,
  formResources: PdfValue,
): Promise<{ runs: GlyphRun[]; bytesRead: number }> {
  const scanner = new Scanner(file);
  const start = {
    ...INITIAL_TEXT_STATE,
    clip: UNIT_SQUARE,
    lineWidth: 1,
    hasPlainColors: true,
    lightness: 0,
  };
  try {
    const resources = await file.dict(appearance.dict.get('Resources') ?? formResources);
    await scanner.scan(await scanner.read(appearance), resources, start, 0);
    return { runs: scanner.text.runs, bytesRead: scanner.bytesRead };
  } catch (error) {
    if (!(error instanceof FreeSignError || error instanceof TooMuchContent)) throw error;
    return { runs: [], bytesRead: scanner.bytesRead };
  }
}

function displayMatrix(geometry: PageGeometry): Matrix {
  const shown = (x: number, y: number): Rect => toRect(boxOfRect(geometry, [x, y, x, y]), geometry);
  const [x, y] = shown(0, 0);
  const [across, up] = [shown(1, 0), shown(0, 1)];
  return [across[0] - x, across[1] - y, up[0] - x, up[1] - y, x, y];
}

class Scanner {
  readonly text = new TextTracer();
  readonly paths = new PathTracer();
  readonly images: Rect[] = [];
  openStates = 0;
  private readonly fonts = new Map<Dict | undefined, FontMetrics>();
  private tokensLeft = MAX_TOKENS;
  private bytesLeft = LIMITS.decodedStreamBytes;

  constructor(private readonly file: PdfFile) {}

  get bytesRead(): number {
    return LIMITS.decodedStreamBytes - this.bytesLeft;
  }

  async read(value: PdfValue): Promise<Uint8Array> {
    const stream = await this.file.stream(value);
    const bytes = stream ? await this.file.decoded(stream) : new Uint8Array();
    this.bytesLeft -= bytes.length + 1024;
    if (this.bytesLeft < 0) throw new TooMuchContent();
    return bytes;
  }

  async scan(
    content: Uint8Array,
    resources: Dict | undefined,
    start: GraphicsState,
    depth: number,
  ): Promise<void> {
    const parser = new Parser(content);
    const saved: GraphicsState[] = [];
    let state = { ...start };
    let operands: PdfValue[] = [];
    const resource = async (kind: string): Promise<PdfValue> =>
      (await this.file.dict(resources?.get(kind)))?.get(nameOf(operands[0]) ?? '') ?? null;
    for (;;) {
      if (this.tokensLeft-- < 0 || this.text.isFull || this.images.length > MAX_IMAGES)
        throw new TooMuchContent();
      const token = parser.next();
      if (!(token instanceof Keyword)) {
        if (operands.length < 16) operands.push(token);
        continue;
      }
      const { word } = token;
      if (depth === 0) this.openStates = saved.length;
      if (word === '') return;
      if (word === 'q' && saved.length < 1000) saved.push({ ...state });
      else if (word === 'Q') state = saved.pop() ?? state;
      else if (word === 'cm') state.matrix = multiply(matrixOf(operands), state.matrix);
      else if (word === 'Do') await this.paint(await resource('XObject'), resources, state, depth);
      else if (word === 'Tf') await this.setFont(await resource('Font'), operands, state);
      else if (word === 'cs')
        await this.setColorSpace((await resource('ColorSpace')) ?? operands[0], state);
      else if (word === 'ID') {
        parser.skipInlineImage();
        this.images.push(transformRect(UNIT_SQUARE, state.matrix));
      } else if (/^(T|BT|['"])/.test(word)) this.text.apply(word, operands, state);
      else this.paths.apply(word, operands, state);
      operands = [];
    }
  }

  private async setFont(value: PdfValue, operands: PdfValue[], state: TextState): Promise<void> {
    const font = await this.file.dict(value);
    if (!this.fonts.has(font) && this.fonts.size < MAX_FONTS)
      this.fonts.set(font, await readFontMetrics(this.file, font));
    state.font = this.fonts.get(font) ?? UNKNOWN_FONT;
    state.size = numberOf(operands[1]) ?? 0;
  }

  private async setColorSpace(space: PdfValue | undefined, state: PathState): Promise<void> {
    const [family] = await this.file.list(space);
    state.hasPlainColors = PLAIN_COLORS.test(nameOf(family) ?? '');
    state.lightness = undefined;
  }

  private async paint(
    value: PdfValue,
    inherited: Dict | undefined,
    state: GraphicsState,
    depth: number,
  ): Promise<void> {
    const { file } = this;
    const dict = (await file.stream(value))?.dict;
    if (!dict) return;
    if ((await file.name(dict.get('Subtype'))) !== 'Form') {
      this.images.push(transformRect(UNIT_SQUARE, state.matrix));
    } else if (depth < MAX_FORM_DEPTH) {
      const own = ((await file.numbers(dict.get('Matrix'), 6)) ?? IDENTITY) as Matrix;
      const matrix = multiply(own, state.matrix);
      const resources = (await file.dict(dict.get('Resources'))) ?? inherited;
      await this.scan(await this.read(value), resources, { ...state, matrix }, depth + 1);
    } else {
      this.paths.isComplete = false;
    }
  }
}

function matrixOf(operands: PdfValue[]): Matrix {
  const number = (i: number): number => numberOf(operands[i]) ?? 0;
  return [number(0), number(1), number(2), number(3), number(4), number(5)];
}
