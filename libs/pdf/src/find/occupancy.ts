import { FreeSignError } from '@freesign/crypto';
import type { Box } from '../document/geometry.ts';
import type { InkMap } from './ink-map.ts';

/** Cells along each side of a page: about one for every one or two points. */
const CELLS = 500;
const STRIDE = CELLS + 1;

const clamp = (cell: number): number => Math.min(CELLS, Math.max(0, cell || 0));

function cellsOf({ x, y, width, height }: Box): [number, number, number, number] {
  return [
    clamp(Math.floor(x * CELLS)),
    clamp(Math.floor(y * CELLS)),
    clamp(Math.ceil((x + width) * CELLS)),
    clamp(Math.ceil((y + height) * CELLS)),
  ];
}

/** Replaces each cell with the sum of all that are neither right of it nor below it. */
function accumulate(table: Int32Array): void {
  for (let row = 0; row < STRIDE; row++) {
    for (let at = row * STRIDE, sum = 0; at < (row + 1) * STRIDE; at++) {
      sum += table[at] ?? 0;
      table[at] = sum + (row ? (table[at - STRIDE] ?? 0) : 0);
    }
  }
}

/** Each stretch of ink in each row. */
function* inkedPixels({ width, height, ink }: InkMap): Generator<Box> {
  if (!(width > 0 && height > 0 && ink.length === width * height))
    throw new FreeSignError('invalid_ink_map', 'An ink map needs one byte for each of its pixels.');
  for (let y = 0; y < height; y++) {
    const row = ink.subarray(y * width, (y + 1) * width);
    for (let start = row.indexOf(1); start !== -1;) {
      const gap = row.indexOf(0, start);
      const end = gap === -1 ? width : gap;
      yield { x: start / width, y: y / height, width: (end - start) / width, height: 1 / height };
      start = row.indexOf(1, end);
    }
  }
}

/** Which parts of a page are taken. A question costs the same however much the page holds. */
export class Occupancy {
  private readonly sums = new Int32Array(STRIDE * STRIDE);

  constructor(boxes: readonly Box[], ink?: InkMap) {
    // Each box is noted at its four corners; summing up then fills it.
    const depths = new Int32Array(STRIDE * STRIDE);
    const note = (column: number, row: number, change: number): void => {
      depths[row * STRIDE + column] = (depths[row * STRIDE + column] ?? 0) + change;
    };
    for (const source of [boxes, ink ? inkedPixels(ink) : []]) {
      for (const box of source) {
        const [left, top, right, bottom] = cellsOf(box);
        note(left, top, 1);
        note(right, top, -1);
        note(left, bottom, -1);
        note(right, bottom, 1);
      }
    }
    accumulate(depths);
    for (let at = 0; at < CELLS * STRIDE - 1; at++)
      this.sums[at + STRIDE + 1] = (depths[at] ?? 0) > 0 ? 1 : 0;
    accumulate(this.sums);
  }

  /** How many of the cells that a box touches are taken. */
  within(box: Box): number {
    const [left, top, right, bottom] = cellsOf(box);
    const sum = (column: number, row: number): number => this.sums[row * STRIDE + column] ?? 0;
    return sum(right, bottom) - sum(left, bottom) - sum(right, top) + sum(left, top);
  }
}
