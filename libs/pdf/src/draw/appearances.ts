import type { Box } from '../document/geometry.ts';
import { COLORS, fitInside, type Canvas, type Color, type Point } from './canvas.ts';
import type { FontStyle } from './font-files.ts';
import { embedPicture, type Picture } from './picture.ts';

/** How a person signs. The points of a drawing are in any unit, from the top left. */
export type Mark =
  { kind: 'typed' } | { kind: 'drawn'; strokes: Point[][] } | { kind: 'image'; picture: Picture };

/** What a signer can choose about a visible signature. */
export interface Look {
  /** False leaves out the small lines under the mark. Otherwise they appear where there is room. */
  details?: boolean;
  /** False leaves out the QR code. Otherwise it appears where there is room. */
  qrCode?: boolean;
  /** True makes the signature readable on a dark page. */
  backing?: boolean;
}

/** What a visible signature shows. */
export interface Stamp {
  name: string;
  mark: Mark;
  /** The small lines under the mark. */
  captions: string[];
  qrUrl?: string;
  look?: Look;
}

const inset = ({ width, height }: Canvas, margin: number): Box => ({
  x: margin,
  y: margin,
  width: width - 2 * margin,
  height: height - 2 * margin,
});

/** One line, as large as fits. */
async function drawFitted(
  canvas: Canvas,
  text: string,
  area: Box,
  style: FontStyle,
  color: Color,
): Promise<void> {
  const line = await canvas.context.typesetter.line(text, style);
  const size = Math.min(area.height * 0.76, area.width / (line.width + 0.1));
  canvas.text(line, area.x, area.y + area.height / 2 + size * 0.3, size, color);
}

function drawStrokes(canvas: Canvas, strokes: Point[][], area: Box): void {
  const extent = (axis: 0 | 1): [number, number] => {
    const values = strokes.flat().map((point) => point[axis]);
    const least = values.reduce((a, b) => Math.min(a, b), Infinity);
    return [least, Math.max(1e-3, values.reduce((a, b) => Math.max(a, b), least) - least)];
  };
  const [left, width] = extent(0);
  const [top, height] = extent(1);
  const box = fitInside(area, width / height);
  const scale = box.width / width;
  const placed = strokes.map((path) =>
    path.map(([x, y]): Point => [box.x + (x - left) * scale, box.y + (y - top) * scale]),
  );
  canvas.stroke(placed, Math.max(0.6, area.height / 28), COLORS.pen);
}

/** Draws a typed name, strokes or a picture, as large as fits the area. */
export async function drawMark(
  canvas: Canvas,
  name: string,
  mark: Mark,
  area = inset(canvas, 2),
): Promise<void> {
  if (mark.kind === 'typed') return drawFitted(canvas, name, area, 'handwriting', COLORS.pen);
  if (mark.kind === 'drawn') return drawStrokes(canvas, mark.strokes, area);
  canvas.image(
    embedPicture(canvas.context, mark.picture),
    fitInside(area, mark.picture.width / mark.picture.height),
  );
}

function captionsThatFit(height: number): number {
  if (height >= 34) return 3;
  return height >= 22 ? 1 : 0;
}

/**
 * The mark above its captions, with the QR code at the right. A small box leaves out what could not
 * be read.
 */
export async function drawStamp(
  canvas: Canvas,
  { name, mark, captions, qrUrl, look }: Stamp,
): Promise<void> {
  const area = inset(canvas, Math.min(2, canvas.height / 12));
  const qrSize = Math.min(area.height, area.width * 0.3);
  if (qrUrl && look?.qrCode !== false && qrSize >= 26) {
    canvas.qrCode(qrUrl, area.x + area.width - qrSize, area.y + (area.height - qrSize) / 2, qrSize);
    area.width -= qrSize + 3;
  }
  const shown = captions.slice(0, look?.details === false ? 0 : captionsThatFit(area.height));
  const leading = Math.min(Math.max(6, area.height * 0.145), area.width / 15);
  const markHeight = area.height - shown.length * leading - (shown.length ? 2 : 0);
  await drawMark(canvas, name, mark, { ...area, height: markHeight });
  if (shown.length)
    canvas.fill([{ ...area, y: area.y + markHeight + 0.8, height: 0.4 }], COLORS.rule);
  for (const [i, caption] of shown.entries()) {
    const row = { ...area, y: area.y + markHeight + 2 + i * leading, height: leading };
    await drawFitted(canvas, caption, row, 'regular', i ? COLORS.muted : COLORS.text);
  }
}

/** A field's text, wrapped, at the largest size up to 11 points at which all of it fits. */
export async function drawValue(canvas: Canvas, text: string): Promise<void> {
  const area = inset(canvas, Math.min(2, canvas.height / 12));
  for (let size = Math.min(11, area.height / 1.25); ; size *= 0.9) {
    const lines = await canvas.context.typesetter.wrap(text, area.width / size);
    const spare = area.height - lines.length * size * 1.25;
    if (spare < -0.01 && size > 1) continue;
    const top = area.y + (lines.length === 1 ? spare / 2 : 0);
    lines.forEach((line, i) =>
      canvas.text(line, area.x, top + (i * 1.25 + 0.95) * size, size, COLORS.text),
    );
    return;
  }
}

export function drawCheckbox(canvas: Canvas, isChecked: boolean): void {
  const { x, y, width } = fitInside(inset(canvas, 1), 1);
  const points = (...pairs: Point[]): Point[][] => [
    pairs.map(([across, down]) => [x + across * width, y + down * width]),
  ];
  canvas.stroke(points([0, 0], [1, 0], [1, 1], [0, 1], [0, 0]), 0.7, COLORS.muted);
  if (isChecked)
    canvas.stroke(points([0.2, 0.55], [0.42, 0.77], [0.8, 0.25]), width / 8, COLORS.pen);
}
