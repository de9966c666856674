import { FreeSignError, toHex, toLatin1, unshared } from '@freesign/crypto';
import { deflated } from '../syntax/filters.ts';
import type { Ref } from '../syntax/objects.ts';
import type { DrawingContext } from './drawing-context.ts';
import { orientationOf, upright } from './orientation.ts';

/** Pixels, four bytes each: red, green, blue, alpha. */
export interface Picture {
  width: number;
  height: number;
  rgba: Uint8Array;
}

/** A picture as its file stores it, with the file's Exif data. */
type Stored = Picture & { exif?: Uint8Array };

const MAX_MEGAPIXELS = 25;
const MAX_SIDE = 1200;

/** Only the pixels are kept, so a photo's location and camera data never reach the PDF. */
export async function decodePicture(file: Uint8Array): Promise<Picture> {
  try {
    const isPng = toHex(file.subarray(0, 4)) === '89504e47';
    const { exif, ...picture } = isPng ? await decodePng(file) : await decodeJpeg(file);
    return upright(shrink(picture), orientationOf(exif));
  } catch (cause) {
    const advice = `Use a PNG or JPEG of at most ${MAX_MEGAPIXELS} megapixels.`;
    const message = `This image cannot be read. ${advice}`;
    throw new FreeSignError('invalid_image', message, { cause, params: { max: MAX_MEGAPIXELS } });
  }
}

async function decodePng(file: Uint8Array): Promise<Stored> {
  const header = new DataView(file.buffer, file.byteOffset);
  if (header.getUint32(16) * header.getUint32(20) > MAX_MEGAPIXELS * 1e6)
    throw new Error('The image is too large.');
  const { decode, toRGBA8 } = await import('@cantoo/pdf-lib/upng');
  const image = decode(unshared(Uint8Array.from(file)).buffer);
  const [firstFrame = new ArrayBuffer(0)] = toRGBA8(image);
  const { width, height } = image;
  return { width, height, rgba: new Uint8Array(firstFrame), exif: exifOfPng(file) };
}

/** A chunk is its length, its type, its data and a checksum. */
function exifOfPng(file: Uint8Array): Uint8Array | undefined {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  for (let at = 8; at + 8 <= file.length; at += view.getUint32(at) + 12) {
    if (toLatin1(file.subarray(at + 4, at + 8)) === 'eXIf')
      return file.subarray(at + 8, at + 8 + view.getUint32(at));
  }
  return undefined;
}

async function decodeJpeg(file: Uint8Array): Promise<Stored> {
  const { decode } = (await import('jpeg-js')).default;
  const image = decode(file, { useTArray: true, maxResolutionInMP: MAX_MEGAPIXELS });
  // The library's types leave this member out. It starts with the last zero of "Exif\0\0".
  const { exifBuffer } = image as { exifBuffer?: Uint8Array };
  const { width, height, data } = image;
  return { width, height, rgba: data, exif: exifBuffer?.subarray(1) };
}

/** The picture with so few pixels that it takes about `maxBytes` in a file, or less. */
export function lightened(picture: Picture, maxBytes: number): Picture {
  const bytesOf = ({ rgba }: Picture): number => (deflated(rgba).data as Uint8Array).length;
  let light = picture;
  for (let step = 2; light.rgba.length > maxBytes && bytesOf(light) > maxBytes; step++)
    light = shrink(picture, step);
  return light;
}

function shrink(
  picture: Picture,
  step = Math.ceil(Math.max(picture.width, picture.height) / MAX_SIDE),
): Picture {
  if (step === 1) return picture;
  const width = Math.ceil(picture.width / step);
  const height = Math.ceil(picture.height / step);
  const sums = new Float32Array(width * height * 4);
  const counts = new Float32Array(width * height);
  for (let pixel = 0; pixel < picture.width * picture.height; pixel++) {
    const target =
      Math.floor(pixel / picture.width / step) * width + Math.floor((pixel % picture.width) / step);
    for (let channel = 0; channel < 4; channel++) {
      const at = target * 4 + channel;
      sums[at] = (sums[at] ?? 0) + (picture.rgba[pixel * 4 + channel] ?? 0);
    }
    counts[target] = (counts[target] ?? 0) + 1;
  }
  return { width, height, rgba: Uint8Array.from(sums, (sum, i) => sum / (counts[i >> 2] ?? 1)) };
}

/** One bit for each pixel, in rows of whole bytes: set where the page shows through. */
function stencilOf(alpha: Uint8Array, width: number): Uint8Array {
  const rowBytes = Math.ceil(width / 8);
  const bits = new Uint8Array((alpha.length / width) * rowBytes);
  for (const [pixel, opacity] of alpha.entries()) {
    const column = pixel % width;
    const at = Math.floor(pixel / width) * rowBytes + (column >> 3);
    if (opacity < 64) bits[at] = (bits[at] ?? 0) | (0x80 >> (column & 7));
  }
  return bits;
}

/** PDF/A restricts transparency, so there the picture is laid on white and cut out by a stencil. */
export function embedPicture(
  { revision, colorSpace, archivePart }: DrawingContext,
  { width, height, rgba }: Picture,
): Ref {
  const alpha = Uint8Array.from({ length: width * height }, (_, pixel) => rgba[pixel * 4 + 3] ?? 0);
  const isOpaque = alpha.every((value) => value === 255);
  const isMasked = !archivePart && !isOpaque;
  const colors = Uint8Array.from({ length: width * height * 3 }, (_, i) => {
    const pixel = Math.floor(i / 3);
    const value = rgba[pixel * 4 + (i % 3)] ?? 0;
    return isMasked ? value : 255 - ((255 - value) * (alpha[pixel] ?? 0)) / 255;
  });
  const entries = {
    Type: 'XObject',
    Subtype: 'Image',
    Width: width,
    Height: height,
    BitsPerComponent: 8,
  };
  const SMask = isMasked
    ? revision.add(deflated(alpha, { ...entries, ColorSpace: 'DeviceGray' }))
    : undefined;
  const stencil = { ...entries, BitsPerComponent: 1, ImageMask: true };
  const Mask =
    isMasked || isOpaque ? undefined : revision.add(deflated(stencilOf(alpha, width), stencil));
  return revision.add(deflated(colors, { ...entries, ColorSpace: colorSpace, SMask, Mask }));
}
