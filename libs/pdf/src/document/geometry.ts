/** In a page's own coordinates: left, bottom, right, top. */
export type Rect = readonly [number, number, number, number];
/** PDF's transformation matrix: a, b, c, d, e, f. */
export type Matrix = readonly [number, number, number, number, number, number];

/** From 0 to 1, from the top left of the page as it is displayed. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A box on a page. Pages count from 1. */
export interface Placement extends Box {
  page: number;
}

/** The part of a page that is displayed, and how it is turned. */
export interface PageGeometry {
  visible: Rect;
  rotation: 0 | 90 | 180 | 270;
  /** The displayed size, in points. */
  width: number;
  height: number;
}

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

/** First `m`, then `n`. */
export function multiply(m: Matrix, n: Matrix): Matrix {
  return [
    m[0] * n[0] + m[1] * n[2],
    m[0] * n[1] + m[1] * n[3],
    m[2] * n[0] + m[3] * n[2],
    m[2] * n[1] + m[3] * n[3],
    m[4] * n[0] + m[5] * n[2] + n[4],
    m[4] * n[1] + m[5] * n[3] + n[5],
  ];
}

function invert([a, b, c, d, e, f]: Matrix): Matrix {
  const scale = a * d - b * c;
  return [
    d / scale,
    -b / scale,
    -c / scale,
    a / scale,
    (c * f - d * e) / scale,
    (b * e - a * f) / scale,
  ];
}

/** The upright rectangle around a transformed one. */
export function transformRect([left, bottom, right, top]: Rect, [a, b, c, d, e, f]: Matrix): Rect {
  const xs = [
    left * a + bottom * c,
    left * a + top * c,
    right * a + bottom * c,
    right * a + top * c,
  ];
  const ys = [
    left * b + bottom * d,
    left * b + top * d,
    right * b + bottom * d,
    right * b + top * d,
  ];
  return [Math.min(...xs) + e, Math.min(...ys) + f, Math.max(...xs) + e, Math.max(...ys) + f];
}

/** A file may give any two opposite corners. This puts the lower left one first. */
export const normalizeRect = (numbers: readonly number[]): Rect =>
  transformRect(numbers as Rect, IDENTITY);

function boxToPage({ visible: [left, bottom, right, top], rotation }: PageGeometry): Matrix {
  const width = right - left;
  const height = top - bottom;
  if (rotation === 90) return [0, height, width, 0, left, bottom];
  if (rotation === 180) return [-width, 0, 0, height, right, bottom];
  if (rotation === 270) return [0, -height, -width, 0, right, top];
  return [width, 0, 0, -height, left, top];
}

/** From the page as it is displayed to the page's own coordinates. */
export function rectOfBox(page: PageGeometry, { x, y, width, height }: Box): Rect {
  return transformRect([x, y, x + width, y + height], boxToPage(page));
}

/** From the page's own coordinates to the page as it is displayed. */
export function boxOfRect(page: PageGeometry, rect: Rect): Box {
  const [x, y, right, bottom] = transformRect(rect, invert(boxToPage(page)));
  return { x, y, width: right - x, height: bottom - y };
}

/** Turns an appearance so that it is upright on the page as displayed. */
export function uprightMatrix({ rotation }: PageGeometry): Matrix {
  const [cos, sin] = ({ 0: [1, 0], 90: [0, 1], 180: [-1, 0], 270: [0, -1] } as const)[rotation];
  return [cos, sin, -sin, cos, 0, 0];
}

/** The area that two boxes share. */
export function overlap(a: Box, b: Box): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return width > 0 && height > 0 ? width * height : 0;
}

export const WHOLE_PAGE: Box = { x: 0, y: 0, width: 1, height: 1 };

/** Widgets that cover this share of a page count as a change of its content. */
export const LARGE_SHARE = 0.25;
