import type { InkMap } from '@freesign/pdf';

type Pixels = Pick<ImageData, 'data' | 'width' | 'height'>;
type Colour = [red: number, green: number, blue: number];

/** How far a channel may be from the ground's: more than a scan's noise, less than pale ink. */
const TOLERANCE = 20;

/** The mean of the commonest group of like colours: the paper, whatever its shade. */
function groundOf({ data }: Pixels): Colour {
  const pixels = new DataView(data.buffer, data.byteOffset, data.byteLength);
  const groupAt = (at: number): number =>
    ((pixels.getUint8(at) >> 4) << 8) |
    ((pixels.getUint8(at + 1) >> 4) << 4) |
    (pixels.getUint8(at + 2) >> 4);
  const counts = new Uint32Array(4096);
  for (let at = 0; at < data.length; at += 4) {
    const group = groupAt(at);
    counts[group] = (counts[group] ?? 0) + 1;
  }
  const most = Math.max(...counts);
  const commonest = counts.indexOf(most);
  const mean = (channel: number): number => {
    let sum = 0;
    for (let at = 0; at < data.length; at += 4)
      if (groupAt(at) === commonest) sum += pixels.getUint8(at + channel);
    return sum / most;
  };
  return [mean(0), mean(1), mean(2)];
}

/** Marks every pixel that differs from the page's ground. */
export function inkOf(pixels: Pixels): InkMap {
  const { data, width, height } = pixels;
  const [red, green, blue] = groundOf(pixels);
  const differs = (at: number, ground: number): boolean =>
    Math.abs((data[at] ?? ground) - ground) > TOLERANCE;
  const ink = new Uint8Array(width * height);
  for (let i = 0; i < ink.length; i++)
    if (differs(4 * i, red) || differs(4 * i + 1, green) || differs(4 * i + 2, blue)) ink[i] = 1;
  return { width, height, ink };
}

/** Whether dark ink would be hard to read on more than a third of these pixels. */
export function isDark({ data, width, height }: Pixels): boolean {
  let dark = 0;
  for (let at = 0; at < data.length; at += 4) {
    const luma = 0.3 * (data[at] ?? 0) + 0.59 * (data[at + 1] ?? 0) + 0.11 * (data[at + 2] ?? 0);
    if (luma < 128) dark++;
  }
  return dark > (width * height) / 3;
}
