import type { Box } from '@freesign/pdf';
import { clamp } from '../../document/clamp.ts';

/** Wide enough for the words around a change, and narrow enough to read them on a phone. */
const LEAST_WIDTH = 0.4;
const MARGIN = 0.02;

/** The part of the page that shows a region enlarged. None where the whole page does as well. */
export function closeUpOf(region: Box): Box | undefined {
  if (region.height > 0.3) return undefined;
  const width = clamp(region.width + 2 * MARGIN, LEAST_WIDTH, 1);
  const height = region.height + 2 * MARGIN;
  const x = clamp(region.x + (region.width - width) / 2, 0, 1 - width);
  return { x, y: clamp(region.y - MARGIN, 0, 1 - height), width, height };
}

/** Where a box of the page lies, in fractions of a part of that page. */
export function seenFrom(part: Box, box: Box): Box {
  return {
    x: (box.x - part.x) / part.width,
    y: (box.y - part.y) / part.height,
    width: box.width / part.width,
    height: box.height / part.height,
  };
}
