// Rectangles in points on the page as it is displayed: left, top, right, bottom.
import type { Box, Rect } from './geometry.ts';

/** A page's displayed size, in points. */
export interface Size {
  width: number;
  height: number;
}

export const widthOf = (rect: Rect): number => rect[2] - rect[0];
export const heightOf = (rect: Rect): number => rect[3] - rect[1];
export const areaOf = (rect: Rect): number =>
  Math.max(0, widthOf(rect)) * Math.max(0, heightOf(rect));

/** The smallest rectangle that holds them all. */
export function around(rects: readonly Rect[]): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const rect of rects) {
    left = Math.min(left, rect[0]);
    top = Math.min(top, rect[1]);
    right = Math.max(right, rect[2]);
    bottom = Math.max(bottom, rect[3]);
  }
  return [left, top, right, bottom];
}

/** What two rectangles have in common. Where that is nothing, its width or height is negative. */
export function shared(a: Rect, b: Rect): Rect {
  return [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
}

export function grown([left, top, right, bottom]: Rect, margin: number): Rect {
  return [left - margin, top - margin, right + margin, bottom + margin];
}

/** From points to fractions of the page. */
export function toBox(rect: Rect, { width, height }: Size): Box {
  return {
    x: rect[0] / width,
    y: rect[1] / height,
    width: widthOf(rect) / width,
    height: heightOf(rect) / height,
  };
}

/** From fractions of the page to points. */
export function toRect(box: Box, { width, height }: Size): Rect {
  return [
    box.x * width,
    box.y * height,
    (box.x + box.width) * width,
    (box.y + box.height) * height,
  ];
}
