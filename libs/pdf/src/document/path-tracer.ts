import { numberOf, type PdfValue } from '../syntax/objects.ts';
import { transformRect, type Matrix, type Rect } from './geometry.ts';
import { around, grown, shared } from './rects.ts';

/** The part of the graphics state that paints paths. */
export interface PathState {
  matrix: Matrix;
  /** A rectangle around the clipping path. */
  clip: Rect;
  lineWidth: number;
  /** Whether the fill colour's numbers are grey, RGB or CMYK. */
  hasPlainColors: boolean;
  /** Of the fill colour, from 0 for black to 1 for white. Undefined where it is not known. */
  lightness: number | undefined;
}

/** A rectangle around one filled shape, or around one stretch of a stroke. */
export interface Drawing {
  rect: Rect;
  /** Of a fill whose colour is known. */
  lightness?: number;
}

const MAX_DRAWINGS = 100_000;
const STROKES = new Set(['S', 's', 'B', 'B*', 'b', 'b*']);
const FILLS = new Set(['f', 'F', 'f*', 'B', 'B*', 'b', 'b*']);
const SEGMENTS = new Set(['l', 'c', 'v', 'y']);

function lightnessOf(color: number[]): number | undefined {
  const [first = 0, second = 0, third = 0, black = 0] = color;
  const mixed = 0.3 * first + 0.59 * second + 0.11 * third;
  if (color.length === 1) return first;
  if (color.length === 3) return mixed;
  return color.length === 4 ? 1 - Math.min(1, mixed + black) : undefined;
}

/** Follows the path and colour operators of a content stream. */
export class PathTracer {
  readonly drawings: Drawing[] = [];
  /** False once there was more than is kept. */
  isComplete = true;
  /** The current path: for each of its subpaths, a rectangle around each segment. */
  private subpaths: Rect[][] = [];
  private segments = 0;
  private start: Rect = [0, 0, 0, 0];
  private point: Rect = [0, 0, 0, 0];
  private clips = false;

  apply(operator: string, operands: PdfValue[], state: PathState): void {
    if (!this.isComplete) return;
    const numbers = operands.map((operand) => numberOf(operand) ?? 0);
    const [x = 0, y = 0, width = 0, height = 0] = numbers;
    const at = (x = 0, y = 0): Rect => transformRect([x, y, x, y], state.matrix);
    if (operator === 'm') {
      this.moveTo(at(x, y));
    } else if (SEGMENTS.has(operator)) {
      const starts = [0, 2, 4].filter((i) => i < numbers.length);
      this.extend(...starts.map((i) => at(numbers[i], numbers[i + 1])));
    } else if (operator === 're') {
      this.moveTo(at(x, y));
      for (const corner of [at(x + width, y), at(x + width, y + height), at(x, y + height)])
        this.extend(corner);
      this.extend(this.start);
    } else if (operator === 'h') this.extend(this.start);
    else if (operator === 'W' || operator === 'W*') this.clips = true;
    else if (operator === 'w') state.lineWidth = Math.abs(x);
    else if (operator === 'sh') this.draw({ rect: state.clip }, state);
    else if (operator === 'g' || operator === 'rg' || operator === 'k') {
      state.hasPlainColors = true;
      state.lightness = lightnessOf(numbers);
    } else if (operator === 'sc' || operator === 'scn')
      state.lightness = state.hasPlainColors ? lightnessOf(numbers) : undefined;
    else if (operator === 'n' || STROKES.has(operator) || FILLS.has(operator))
      this.paint(operator, state);
  }

  private moveTo(point: Rect): void {
    this.start = point;
    this.point = point;
    this.subpaths.push([]);
  }

  private extend(...points: Rect[]): void {
    this.subpaths.at(-1)?.push(around([this.point, ...points]));
    this.point = points.at(-1) ?? this.point;
    if (this.segments++ + this.drawings.length > MAX_DRAWINGS) this.isComplete = false;
  }

  private paint(operator: string, state: PathState): void {
    if (/^[sb]/.test(operator)) this.extend(this.start);
    const subpaths = this.subpaths.filter((segments) => segments.length > 0);
    if (FILLS.has(operator)) {
      for (const segments of subpaths)
        this.draw({ rect: around(segments), lightness: state.lightness }, state);
    }
    if (STROKES.has(operator)) {
      const [a, b, c, d] = state.matrix;
      const reach = Math.max(0.1, (state.lineWidth * Math.sqrt(Math.abs(a * d - b * c))) / 2);
      for (const rect of subpaths.flat()) this.draw({ rect: grown(rect, reach) }, state);
    }
    if (this.clips && subpaths.length) state.clip = shared(state.clip, around(subpaths.flat()));
    this.subpaths = [];
    this.segments = 0;
    this.clips = false;
  }

  private draw({ rect, lightness }: Drawing, { clip }: PathState): void {
    const shown = shared(rect, clip);
    if (shown[2] >= shown[0] && shown[3] >= shown[1])
      this.drawings.push({ rect: shown, lightness });
    if (this.drawings.length > MAX_DRAWINGS) this.isComplete = false;
  }
}
