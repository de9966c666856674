// A camera stores pixels as its sensor saw them, and says in Exif's Orientation how to turn them.
import type { Picture } from './picture.ts';

const ORIENTATION_TAG = 0x0112;
const ENTRY_BYTES = 12;

/** From 1, for upright, to 8. `tiff` is Exif data from its byte-order mark on. */
export function orientationOf(tiff: Uint8Array | undefined): number {
  if (!tiff || tiff.length < 8) return 1;
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  const isLittleEndian = view.getUint16(0) === 0x4949;
  const short = (at: number): number =>
    at + 2 <= tiff.length ? view.getUint16(at, isLittleEndian) : 0;
  if (short(2) !== 42) return 1;
  // Only the first directory describes the picture. The next is its thumbnail's.
  const directory = view.getUint32(4, isLittleEndian);
  for (let i = 0; i < short(directory); i++) {
    const entry = directory + 2 + i * ENTRY_BYTES;
    if (short(entry) !== ORIENTATION_TAG) continue;
    const value = short(entry + 8);
    return value >= 1 && value <= 8 ? value : 1;
  }
  return 1;
}

/** The picture as a viewer shows it. */
export function upright(picture: Picture, orientation: number): Picture {
  if (orientation === 1) return picture;
  const isTransposed = orientation >= 5;
  const startsRight = [2, 3, 7, 8].includes(orientation);
  const startsBelow = [3, 4, 6, 7].includes(orientation);
  const width = isTransposed ? picture.height : picture.width;
  const height = isTransposed ? picture.width : picture.height;
  const rgba = new Uint8Array(picture.rgba.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const across = isTransposed ? y : x;
      const down = isTransposed ? x : y;
      const column = startsRight ? picture.width - 1 - across : across;
      const row = startsBelow ? picture.height - 1 - down : down;
      const from = (row * picture.width + column) * 4;
      rgba.set(picture.rgba.subarray(from, from + 4), (y * width + x) * 4);
    }
  }
  return { width, height, rgba };
}
