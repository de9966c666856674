import type { Picture } from './picture.ts';

/** A picture whose edge is darker than this is no photo or scan of paper. */
const DARKEST_PAPER = 150;
/** How much darker than the paper a pixel is where ink begins, and where it is opaque. */
const FAINT = 20;
const SOLID = 90;

/** A pixel's darkest channel, so that ink of any colour differs from paper. */
const levelAt = (rgba: Uint8Array, pixel: number): number =>
  Math.min(rgba[pixel * 4] ?? 0, rgba[pixel * 4 + 1] ?? 0, rgba[pixel * 4 + 2] ?? 0);

function paperLevel({ width, height, rgba }: Picture): number {
  const edge: number[] = [];
  for (let x = 0; x < width; x++) edge.push(x, (height - 1) * width + x);
  for (let y = 0; y < height; y++) edge.push(y * width, y * width + width - 1);
  return edge.map((pixel) => levelAt(rgba, pixel)).sort((a, b) => a - b)[edge.length >> 1] ?? 0;
}

function withoutPaper(picture: Picture): Picture {
  const hasTransparency = picture.rgba.some((value, i) => i % 4 === 3 && value < 255);
  const paper = paperLevel(picture);
  if (hasTransparency || paper < DARKEST_PAPER) return picture;
  const rgba = Uint8Array.from(picture.rgba);
  for (let pixel = 0; pixel < picture.width * picture.height; pixel++) {
    const opacity = (paper - levelAt(rgba, pixel) - FAINT) / (SOLID - FAINT);
    rgba[pixel * 4 + 3] = 255 * Math.min(1, Math.max(0, opacity));
  }
  return { ...picture, rgba };
}

/** Undefined where nothing shows. */
function trimmed({ width, height, rgba }: Picture): Picture | undefined {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (!rgba[pixel * 4 + 3]) continue;
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + 1);
    bottom = y + 1;
  }
  if (right === 0) return undefined;
  const kept = new Uint8Array((right - left) * (bottom - top) * 4);
  for (let y = top; y < bottom; y++) {
    const row = rgba.subarray((y * width + left) * 4, (y * width + right) * 4);
    kept.set(row, (y - top) * row.length);
  }
  return { width: right - left, height: bottom - top, rgba: kept };
}

/** A picture of a signature without its paper and margins, so that it hides nothing of a page. */
export function handwritingOf(picture: Picture): Picture {
  return trimmed(withoutPaper(picture)) ?? picture;
}
