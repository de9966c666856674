import { concat, FreeSignError } from '@freesign/crypto';
import { LIMITS } from '../limits.ts';
import { nameOf, numberOf, PdfString, type Dict, type PdfValue } from '../syntax/objects.ts';
import { Keyword, Parser } from '../syntax/parser.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { readFontMetrics, UNKNOWN_FONT, type FontMetrics } from './font-metrics.ts';
import {
  boxOfRect,
  IDENTITY,
  multiply,
  transformRect,
  type Box,
  type Matrix,
  type Rect,
} from './geometry.ts';
import { geometryOf, type Page } from './pages.ts';

/** Where a page shows something. Text is estimated from its fonts' widths; nothing is rendered. */
export interface PageMarks {
  text: Box[];
  images: Box[];
  /** False where the content was damaged or too long to follow to its end. */
  isComplete: boolean;
}

const MAX_TOKENS = 1_500_000;
const MAX_MARKS = 50_000;
const MAX_FORM_DEPTH = 8;

interface GraphicsState {
  matrix: Matrix;
  font: FontMetrics;
  size: number;
  characterSpace: number;
  wordSpace: number;
  stretch: number;
  leading: number;
}

class TooMuchContent extends Error {}

/** Follows a page's content, within limits, to find where it shows text and images. */
export async function readPageMarks(file: PdfFile, page: Page): Promise<PageMarks> {
  const scanner = new Scanner(file);
  let isComplete = true;
  try {
    const parts: Uint8Array[] = [];
    for (const item of await file.list(page.dict.get('Contents')))
      parts.push(await scanner.read(item), Uint8Array.of(10));
    const start = {
      font: UNKNOWN_FONT,
      size: 0,
      characterSpace: 0,
      wordSpace: 0,
      stretch: 1,
      leading: 0,
    };
    await scanner.scan(
      concat(parts),
      await file.dict(page.dict.get('Resources')),
      { ...start, matrix: IDENTITY },
      0,
    );
  } catch (error) {
    if (!(error instanceof FreeSignError || error instanceof TooMuchContent)) throw error;
    isComplete = false;
  }
  const geometry = await geometryOf(file, page);
  const boxes = (rects: Rect[]): Box[] => rects.map((rect) => boxOfRect(geometry, rect));
  return { text: boxes(scanner.text), images: boxes(scanner.images), isComplete };
}

const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];

class Scanner {
  readonly text: Rect[] = [];
  readonly images: Rect[] = [];
  private readonly fonts = new Map<Dict | undefined, FontMetrics>();
  private tokensLeft = MAX_TOKENS;
  private bytesLeft = LIMITS.decodedStreamBytes;
  private line = IDENTITY;
  private cursor = IDENTITY;

  constructor(private readonly file: PdfFile) {}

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
    for (;;) {
      if (this.tokensLeft-- < 0 || this.text.length + this.images.length > MAX_MARKS)
        throw new TooMuchContent();
      const token = parser.next();
      if (!(token instanceof Keyword)) {
        if (operands.length < 16) operands.push(token);
        continue;
      }
      const { word } = token;
      if (word === '') return;
      if (word === 'q' && saved.length < 1000) saved.push({ ...state });
      else if (word === 'Q') state = saved.pop() ?? state;
      else if (word === 'ID') parser.skipInlineImage();
      else if (word === 'Do')
        await this.paint(
          await this.resource(resources, 'XObject', operands),
          resources,
          state,
          depth,
        );
      else if (word === 'Tf')
        await this.setFont(await this.resource(resources, 'Font', operands), operands, state);
      else this.apply(word, operands, state);
      operands = [];
    }
  }

  private async resource(
    resources: Dict | undefined,
    kind: string,
    [name]: PdfValue[],
  ): Promise<PdfValue> {
    return (await this.file.dict(resources?.get(kind)))?.get(nameOf(name) ?? '') ?? null;
  }

  private async setFont(
    value: PdfValue,
    operands: PdfValue[],
    state: GraphicsState,
  ): Promise<void> {
    const font = await this.file.dict(value);
    if (!this.fonts.has(font) && this.fonts.size < 200)
      this.fonts.set(font, await readFontMetrics(this.file, font));
    state.font = this.fonts.get(font) ?? UNKNOWN_FONT;
    state.size = numberOf(operands[1]) ?? 0;
  }

  private async paint(
    value: PdfValue,
    inherited: Dict | undefined,
    state: GraphicsState,
    depth: number,
  ): Promise<void> {
    const dict = (await this.file.stream(value))?.dict;
    if (!dict) return;
    if ((await this.file.name(dict.get('Subtype'))) !== 'Form') {
      this.images.push(transformRect([0, 0, 1, 1], state.matrix));
    } else if (depth < MAX_FORM_DEPTH) {
      const matrix = multiply(
        ((await this.file.numbers(dict.get('Matrix'), 6)) ?? IDENTITY) as Matrix,
        state.matrix,
      );
      const resources = (await this.file.dict(dict.get('Resources'))) ?? inherited;
      await this.scan(await this.read(value), resources, { ...state, matrix }, depth + 1);
    }
  }

  private apply(operator: string, operands: PdfValue[], state: GraphicsState): void {
    const number = (i: number): number => numberOf(operands[i]) ?? 0;
    const matrix = (): Matrix => [number(0), number(1), number(2), number(3), number(4), number(5)];
    const move = (x: number, y: number): void =>
      this.startLine(multiply(translation(x, y), this.line));
    if (operator === 'cm') state.matrix = multiply(matrix(), state.matrix);
    else if (operator === 'BT') this.startLine(IDENTITY);
    else if (operator === 'Tm') this.startLine(matrix());
    else if (operator === 'Tc') state.characterSpace = number(0);
    else if (operator === 'Tw') state.wordSpace = number(0);
    else if (operator === 'Tz') state.stretch = number(0) / 100;
    else if (operator === 'TL') state.leading = number(0);
    else if (operator === 'TD') state.leading = -number(1);
    if (operator === 'Td' || operator === 'TD') move(number(0), number(1));
    if (operator === 'T*' || operator === "'" || operator === '"') move(0, -state.leading);
    if (operator === 'Tj' || operator === 'TJ' || operator === "'" || operator === '"') {
      for (const item of [operands.at(-1) ?? null].flat()) this.show(item, state);
    }
  }

  private startLine(matrix: Matrix): void {
    this.line = matrix;
    this.cursor = matrix;
  }

  private show(item: PdfValue, { font, size, stretch, matrix, ...state }: GraphicsState): void {
    let x = (-(numberOf(item) ?? 0) / 1000) * size * stretch;
    let ink: [number, number] | undefined;
    const bytes = item instanceof PdfString ? item.bytes : [];
    for (let i = 0; i < bytes.length; i += font.bytesPerCode) {
      const first = bytes[i] ?? 0;
      const code = font.bytesPerCode === 1 ? first : (first << 8) | (bytes[i + 1] ?? 0);
      const isSpace = font.bytesPerCode === 1 && code === 32;
      const width = font.widthOf(code) * size * stretch;
      // A row of underscores is a line to sign on, not text to keep clear of.
      if (!isSpace && !(font.bytesPerCode === 1 && code === 0x5f)) ink = [ink?.[0] ?? x, x + width];
      x += width + (state.characterSpace + (isSpace ? state.wordSpace : 0)) * stretch;
    }
    if (ink)
      this.text.push(
        transformRect([ink[0], -0.15 * size, ink[1], 0.75 * size], multiply(this.cursor, matrix)),
      );
    this.cursor = multiply(translation(x, 0), this.cursor);
  }
}
