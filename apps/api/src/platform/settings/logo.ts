// A logo is never passed on as it came. It is drawn into a new PNG, which holds no script and no
// metadata, loads nothing, and shows in the mail programs that know no SVG.
import { createHash } from 'node:crypto';
import { messageOf } from '@freesign/crypto';
import { wcagContrast } from 'culori';
import { wrongSetting, type SettingsReader } from './reader.ts';

export interface Logo {
  png: Buffer;
  /** Changes with the picture, so that browsers may keep it. */
  version: string;
  /** As it is shown, in CSS pixels. */
  width: number;
  height: number;
  /** A wide logo spells a name. Beside any other, the service's name is written. */
  isWordmark: boolean;
}

interface Pixels {
  /** Red, green, blue and alpha. */
  data: Buffer;
  info: { width: number; height: number };
}

/** Picture pixels for each CSS pixel, which is enough for any phone. */
const SCALE = 3;
const MAX_WIDTH = 200 * SCALE;
const MAX_HEIGHT = 40 * SCALE;
const MARGIN = 4 * SCALE;
/** The grounds of the pages in light and in dark. */
const LIGHT = '#f7f6f3';
const DARK = '#14171c';
const LEAST_VISIBLE_CONTRAST = 1.5;

/** The colours of the pixels that have transparency, or the picture's end, beside them. */
function outlineOf({ data, info: { width } }: Pixels): string[] {
  const isDrawn = (pixel: number): boolean => (data[pixel * 4 + 3] ?? 0) >= 128;
  const outline: string[] = [];
  for (let pixel = 0; pixel < data.length / 4; pixel++) {
    const neighbours = [pixel - 1, pixel + 1, pixel - width, pixel + width];
    if (!isDrawn(pixel) || neighbours.every(isDrawn)) continue;
    outline.push(`#${data.toString('hex', pixel * 4, pixel * 4 + 3)}`);
  }
  return outline;
}

/** Dark letters vanish on a dark page, and white ones on a light one, so they get a ground. */
function groundFor(outline: string[]): string {
  const lostOn = (ground: string): number =>
    outline.filter((colour) => wcagContrast(colour, ground) < LEAST_VISIBLE_CONTRAST).length;
  return lostOn(DARK) < lostOn(LIGHT) ? DARK : LIGHT;
}

async function draw(file: Buffer): Promise<Logo> {
  // A native library, which a server without a logo need not load.
  const { default: sharp } = await import('sharp');
  const { isOpaque } = await sharp(file).stats();
  const margin = isOpaque ? 0 : MARGIN;
  const pixels = await sharp(file, { autoOrient: true })
    .resize(MAX_WIDTH - 2 * margin, MAX_HEIGHT - 2 * margin, { fit: 'inside' })
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const outline = outlineOf(pixels);
  if (outline.length === 0) throw new Error('Nothing in it is visible.');

  const { width, height } = pixels.info;
  const background = groundFor(outline);
  const { data: png, info } = await sharp(pixels.data, { raw: { width, height, channels: 4 } })
    .flatten({ background })
    .extend({ top: margin, bottom: margin, left: margin, right: margin, background })
    .png({ compressionLevel: 9 })
    .toBuffer({ resolveWithObject: true });
  return {
    png,
    version: createHash('sha256').update(png).digest('hex').slice(0, 12),
    width: Math.ceil(info.width / SCALE),
    height: Math.ceil(info.height / SCALE),
    isWordmark: width >= 2 * height,
  };
}

/** Undefined without `LOGO_FILE`. */
export async function readLogo(read: SettingsReader): Promise<Logo | undefined> {
  const file = read.file('LOGO_FILE');
  if (!file) return undefined;
  try {
    return await draw(file);
  } catch (error) {
    const cause = messageOf(error).split('\n')[0];
    throw wrongSetting('LOGO_FILE', `must name a PNG, JPEG, WebP, GIF or SVG picture. ${cause}`);
  }
}
