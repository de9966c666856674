import type { Box } from '@freesign/pdf';

type Pixels = Pick<ImageData, 'data' | 'width' | 'height'>;

/** In pixels. `right` and `bottom` lie just outside. */
interface Bounds {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Browsers that resist fingerprinting add this much noise to what is read from a canvas. */
const TOLERANCE = 6;
/** Differences within this part of the longer side are one region: a phrase gets one mark. */
const NEARNESS = 1 / 60;
export const MAX_REGIONS = 8;

/**
 * Where two pictures of one size differ, in reading order. Every differing pixel is in a region:
 * where there would be too many, they are joined, and none is left out.
 */
export function differingRegions(before: Pixels, after: Pixels): Box[] {
  const { width, height } = before;
  if (after.width !== width || after.height !== height)
    throw new RangeError('Only pictures of one size can be compared.');
  let gap = Math.ceil(Math.max(width, height) * NEARNESS);
  let regions = joined(differingCells(before, after, gap), gap);
  while (regions.length > MAX_REGIONS) {
    gap *= 1.5;
    regions = joined(regions, gap);
  }
  return regions
    .sort((a, b) => a.top - b.top || a.left - b.left)
    .map(({ left, top, right, bottom }) => ({
      x: left / width,
      y: top / height,
      width: (right - left) / width,
      height: (bottom - top) / height,
    }));
}

/** The bounds of the differing pixels in each square of `side` pixels that has any. */
function differingCells(before: Pixels, after: Pixels, side: number): Bounds[] {
  const { width, height } = before;
  const [was, now] = [packed(before), packed(after)];
  const cells = new Map<number, Bounds>();
  for (let y = 0; y < height; y++) {
    const row = Math.floor(y / side) * width;
    for (let x = 0, at = y * width; x < width; x++, at++) {
      if (was[at] === now[at] || isAlike(was[at] ?? 0, now[at] ?? 0)) continue;
      const key = row + Math.floor(x / side);
      const cell = cells.get(key);
      if (cell) {
        cell.left = Math.min(cell.left, x);
        cell.right = Math.max(cell.right, x + 1);
        cell.bottom = y + 1;
      } else cells.set(key, { left: x, top: y, right: x + 1, bottom: y + 1 });
    }
  }
  return [...cells.values()];
}

/** One number for each pixel, since nearly all of them are exactly equal. */
function packed({ data }: Pixels): Int32Array {
  return new Int32Array(data.buffer, data.byteOffset, data.length / 4);
}

function isAlike(a: number, b: number): boolean {
  for (let shift = 0; shift < 32; shift += 8)
    if (Math.abs(((a >> shift) & 255) - ((b >> shift) & 255)) > TOLERANCE) return false;
  return true;
}

/** Joins regions until any two are at least `gap` apart. */
function joined(regions: readonly Bounds[], gap: number): Bounds[] {
  const apart: Bounds[] = [];
  for (let region of regions) {
    const takeNeighbour = (): Bounds | undefined => {
      const index = apart.findIndex((other) => isNear(region, other, gap));
      return index < 0 ? undefined : apart.splice(index, 1)[0];
    };
    for (let other = takeNeighbour(); other; other = takeNeighbour())
      region = around(region, other);
    apart.push(region);
  }
  return apart;
}

function isNear(a: Bounds, b: Bounds, gap: number): boolean {
  const across = Math.max(a.left - b.right, b.left - a.right);
  const down = Math.max(a.top - b.bottom, b.top - a.bottom);
  return across < gap && down < gap;
}

function around(a: Bounds, b: Bounds): Bounds {
  return {
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  };
}
