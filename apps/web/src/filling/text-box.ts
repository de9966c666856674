// Keeps an added text's box and its type size in step, by the rules that set it in the file.
import type { Placement } from '@freesign/pdf';
import { keptOnPage, type Size } from './sizes.ts';

/** From one baseline to the next, in ems. */
export const LEADING = 1.2;
/** In points: left and right of the text, and above and below it. */
export const PADDING = { across: 2, down: 1 };
export const USUAL_SIZE = 11;
const [SMALLEST, LARGEST] = [6, 96];
/** A line wraps this far from the page's right edge, as a share of the page. */
const MARGIN = 0.05;

let ruler: CanvasRenderingContext2D | null | undefined;

/** A line's width in ems, with a little to spare, since the browser's measure is not the file's. */
export function emsOf(line: string): number {
  ruler ??= document.createElement('canvas').getContext('2d');
  if (!ruler) return line.length * 0.6;
  ruler.font = '100px Filling, sans-serif';
  ruler.fontKerning = 'none';
  return ruler.measureText(line).width / 100 + 0.15;
}

/** How many lines the text takes where each has room for so many ems. */
function linesIn(text: string, room: number): number {
  let count = 0;
  for (const paragraph of text.split('\n')) {
    let line = '';
    for (const word of paragraph.split(/(?<= )/)) {
      const fits = line === '' || emsOf((line + word).trimEnd()) <= room;
      if (!fits) count += Math.ceil(emsOf(line.trimEnd()) / room);
      line = fits ? line + word : word;
    }
    count += Math.ceil(emsOf(line.trimEnd()) / room);
  }
  return count;
}

/** A box that is snug around the text. It keeps its top left corner as far as the page allows. */
export function boxAround(text: string, size: number, box: Placement, sheet: Size): Placement {
  const widest = text.split('\n').reduce((most, line) => Math.max(most, emsOf(line)), 0);
  const free = Math.max(1 - MARGIN - box.x, box.width) * sheet.width - 2 * PADDING.across;
  const room = Math.min(Math.max(widest, text ? 1 : 5), free / size);
  return keptOnPage({
    ...box,
    width: (room * size + 2 * PADDING.across) / sheet.width,
    height: (linesIn(text, room) * LEADING * size + 2 * PADDING.down) / sheet.height,
  });
}

/** The largest type size at which the text fits a box that was resized. */
export function sizeWithin(text: string, box: Placement, sheet: Size): number {
  const width = box.width * sheet.width - 2 * PADDING.across;
  const height = box.height * sheet.height - 2 * PADDING.down;
  for (let size = Math.min(LARGEST, height / LEADING); size > SMALLEST; size *= 0.96)
    if (linesIn(text, width / size) * LEADING * size <= height + 0.01) return size;
  return SMALLEST;
}
