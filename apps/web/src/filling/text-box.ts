// Added text has no size of its own: the file's text is as large as its box allows. So the box is
// kept snug around the text, and the screen follows the same rule.
import type { Placement } from '@freesign/pdf';
import { keptOnPage, type Size } from './sizes.ts';

/** In ems: the height of a line, and what the box has beyond its text on each side. */
export const LEADING = 1.25;
export const PADDING = 0.2;
const NARROWEST = 1.5;

let ruler: CanvasRenderingContext2D | null | undefined;

function emsOf(line: string): number {
  ruler ??= document.createElement('canvas').getContext('2d');
  if (!ruler) return line.length * 0.6;
  ruler.font = '100px Filling, sans-serif';
  ruler.fontKerning = 'none';
  return ruler.measureText(line).width / 100;
}

/** The box that the text needs, in ems. */
export function extentOf(text: string): Size {
  const lines = text.split('\n');
  return {
    width: Math.max(NARROWEST, ...lines.map(emsOf)) * 1.02 + 2 * PADDING,
    height: lines.length * LEADING + 2 * PADDING,
  };
}

/** The box for edited text, at the type size that it had. It keeps its top left corner if it can. */
export function boxAfterEdit(
  box: Placement,
  sheet: Size,
  before: string,
  after: string,
): Placement {
  const size = (box.height * sheet.height) / extentOf(before).height;
  const { width, height } = extentOf(after);
  return keptOnPage({
    ...box,
    width: Math.min((width * size) / sheet.width, 1 - box.x),
    height: (height * size) / sheet.height,
  });
}
