import { numberOf, PdfString, type PdfValue } from '../syntax/objects.ts';
import { UNKNOWN_FONT, type FontMetrics } from './font-metrics.ts';
import { UNKNOWN_CHARACTER } from './font-text.ts';
import { IDENTITY, multiply, transformRect, type Matrix, type Rect } from './geometry.ts';

/** The part of the graphics state that places text. */
export interface TextState {
  matrix: Matrix;
  font: FontMetrics;
  size: number;
  characterSpace: number;
  wordSpace: number;
  stretch: number;
  leading: number;
  rise: number;
}

export const INITIAL_TEXT_STATE: TextState = {
  matrix: IDENTITY,
  font: UNKNOWN_FONT,
  size: 0,
  characterSpace: 0,
  wordSpace: 0,
  stretch: 1,
  leading: 0,
  rise: 0,
};

/** Glyphs that follow each other on one baseline. A wide gap reads as a space. */
export interface GlyphRun {
  text: string;
  /** One for each UTF-16 unit of `text`. */
  rects: Rect[];
  /** Whether it reads from left to right on the page as displayed. */
  isLevel: boolean;
}

/** How far a glyph is taken to reach below and above its baseline, in ems. */
const DESCENT = 0.15;
const ASCENT = 0.75;
const MAX_GLYPHS = 500_000;

const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];

/** Follows the text operators of a content stream. */
export class TextTracer {
  readonly runs: GlyphRun[] = [];
  private glyphs = 0;
  private line = IDENTITY;
  private cursor = IDENTITY;
  /** Where the last glyph ended. */
  private end = { x: NaN, y: NaN };

  get isFull(): boolean {
    return this.glyphs > MAX_GLYPHS;
  }

  apply(operator: string, operands: PdfValue[], state: TextState): void {
    const number = (i: number): number => numberOf(operands[i]) ?? 0;
    const move = (x: number, y: number): void =>
      this.startLine(multiply(translation(x, y), this.line));
    if (operator === 'BT') this.startLine(IDENTITY);
    else if (operator === 'Tm')
      this.startLine([number(0), number(1), number(2), number(3), number(4), number(5)]);
    else if (operator === 'Tc') state.characterSpace = number(0);
    else if (operator === 'Tw') state.wordSpace = number(0);
    else if (operator === 'Tz') state.stretch = number(0) / 100;
    else if (operator === 'Ts') state.rise = number(0);
    else if (operator === 'TL') state.leading = number(0);
    else if (operator === 'TD') state.leading = -number(1);
    else if (operator === '"') [state.wordSpace, state.characterSpace] = [number(0), number(1)];
    if (operator === 'Td' || operator === 'TD') move(number(0), number(1));
    if (operator === 'T*' || operator === "'" || operator === '"') move(0, -state.leading);
    if (operator === 'Tj' || operator === 'TJ' || operator === "'" || operator === '"') {
      for (const item of [operands.at(-1) ?? null].flat()) {
        if (item instanceof PdfString) this.show(item.bytes, state);
        else this.advance((-(numberOf(item) ?? 0) / 1000) * state.size, state);
      }
    }
  }

  private startLine(matrix: Matrix): void {
    this.line = matrix;
    this.cursor = matrix;
  }

  private advance(distance: number, { font, stretch }: TextState): void {
    const step = font.isVertical ? translation(0, distance) : translation(distance * stretch, 0);
    this.cursor = multiply(step, this.cursor);
  }

  private show(bytes: Uint8Array, state: TextState): void {
    const { font, size, stretch, rise } = state;
    const scale: Matrix = [size * stretch, 0, 0, size * font.em, 0, rise];
    for (let i = 0; i < bytes.length && !this.isFull; i += font.bytesPerCode) {
      const first = bytes[i] ?? 0;
      const code = font.bytesPerCode === 1 ? first : (first << 8) | (bytes[i + 1] ?? 0);
      const width = font.widthOf(code);
      this.add(
        font.textOf(code),
        width,
        font,
        multiply(scale, multiply(this.cursor, state.matrix)),
      );
      const wordSpace = font.bytesPerCode === 1 && code === 32 ? state.wordSpace : 0;
      this.advance((font.isVertical ? -1 : width) * size + state.characterSpace + wordSpace, state);
    }
  }

  private add(meaning: string, width: number, font: FontMetrics, matrix: Matrix): void {
    const [a, b, c, d, x, y] = matrix;
    const shape: Rect = font.isVertical ? [-0.5, -1, 0.5, 0] : [0, -DESCENT, width, ASCENT];
    const rect = transformRect(shape, matrix);
    // The gap since the last glyph, in ems, along the baseline and across it.
    const [gapX, gapY] = [x - this.end.x, y - this.end.y];
    const along = (gapX * d - gapY * c) / (a * d - b * c) / font.em;
    const across = (gapY * a - gapX * b) / (a * d - b * c);
    let run = this.runs.at(-1);
    if (!run || !(along > -0.5 && along < 1 && Math.abs(across) < 0.2)) {
      run = { text: '', rects: [], isLevel: a > 0 && Math.abs(b) < a / 20 };
      this.runs.push(run);
    } else if (along > 0.17 && meaning !== ' ') {
      run.text += ' ';
      run.rects.push(transformRect([-along * font.em, -DESCENT, 0, ASCENT], matrix));
    }
    const text = meaning || UNKNOWN_CHARACTER;
    run.text += text;
    for (let unit = 0; unit < text.length; unit++) run.rects.push(rect);
    this.glyphs += text.length;
    this.end = { x: x + width * a, y: y + width * b };
  }
}
