import type { Placement } from '@freesign/pdf';
import { clamp } from '../document/clamp.ts';
import type { Kind } from './filling.ts';

/** In points. */
export interface Size {
  width: number;
  height: number;
}

/**
 * Each kind's first size on an ordinary page, and the point of it, in fractions, that lands under
 * the pointer: writing starts there and stands on that line, and a tick is centred.
 */
const FIRST_BOXES: Record<Kind, Size & { across: number; down: number }> = {
  text: { width: 60, height: 15.2, across: 0, down: 0.8 },
  date: { width: 84, height: 15.2, across: 0, down: 0.8 },
  tick: { width: 13, height: 13, across: 0.5, down: 0.5 },
  initials: { width: 40, height: 24, across: 0.5, down: 0.6 },
  signature: { width: 150, height: 34, across: 0.5, down: 0.8 },
};

/** Moves a box, and if need be shrinks it, so that all of it is on its page. */
export function keptOnPage({ page, x, y, ...size }: Placement): Placement {
  const width = Math.min(size.width, 1);
  const height = Math.min(size.height, 1);
  return {
    page,
    x: clamp(x, 0, 1 - width),
    y: clamp(y, 0, 1 - height),
    width,
    height,
  };
}

/** The size of the page in whose overlay this element lies. */
export function sheetAround(element: Element | null): Size | undefined {
  const sheet = element?.closest<HTMLElement>('.sheet');
  if (!sheet) return undefined;
  return { width: Number(sheet.dataset.width), height: Number(sheet.dataset.height) };
}

/** What is added to a poster is larger by this much. */
export const scaleOf = ({ width, height }: Size): number =>
  Math.max(1, Math.min(width, height) / 612);

/** The box of something that is added at a point of a page. */
export function boxAt(
  kind: Kind,
  { page, x, y }: Pick<Placement, 'page' | 'x' | 'y'>,
  sheet: Size,
): Placement {
  const first = FIRST_BOXES[kind];
  const scale = scaleOf(sheet);
  const width = (first.width * scale) / sheet.width;
  const height = (first.height * scale) / sheet.height;
  return keptOnPage({
    page,
    x: x - width * first.across,
    y: y - height * first.down,
    width,
    height,
  });
}

/** The same spot on another page, at the same size in points. */
export function copiedTo(page: number, sheet: Size, box: Placement, from: Size): Placement {
  const width = (box.width * from.width) / sheet.width;
  const height = (box.height * from.height) / sheet.height;
  const x = box.x + (box.width - width) / 2;
  const y = box.y + (box.height - height) / 2;
  return keptOnPage({ page, x, y, width, height });
}
