import type { Box } from '../document/geometry.ts';
import { COLORS, fitInside, type Canvas, type Point } from './canvas.ts';
import { prepareMark, type Mark } from './marks.ts';
import type { Line } from './typesetter.ts';

export type { Mark };

/** What a signer can choose about a visible signature. */
export interface Look {
  /** False leaves out the small lines under the mark. Otherwise they appear where there is room. */
  details?: boolean;
  /** False leaves out the QR code. Otherwise it appears where there is room. */
  qrCode?: boolean;
  /**
   * True puts a white edge around the signature and all additions, so that they can be read on a
   * dark page. By default only the signature gets one, on a dark fill or a picture.
   */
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

/** Sizes in points, below which a thing could not be read or scanned, and is left out. */
const LEAST = { caption: 4.5, qrCode: 34, markAboveCaptions: 20, markBesideQrCode: 60 };
const CAPTION_LEADING = 1.3;
const GAP = 4;

/** The canvas without a margin, which also holds the backing. */
function writingArea(canvas: Canvas, look: Look | undefined): Box {
  canvas.hasBacking = look?.backing ?? false;
  return inset(canvas, Math.min(look?.backing ? 1.5 : 0.75, canvas.height / 12, canvas.width / 12));
}

/** Draws a typed name, strokes or a picture, as large as fits and resting on the canvas's foot. */
export async function drawMark(
  canvas: Canvas,
  name: string,
  mark: Mark,
  look?: Look,
): Promise<void> {
  (await prepareMark(canvas.context, name, mark)).draw(canvas, writingArea(canvas, look));
}

/** The captions that can be read in this width. None is cut short. */
const legible = (captions: Line[], width: number): Line[] =>
  captions.filter((line) => line.width * LEAST.caption <= width);

function drawCaptions(canvas: Canvas, captions: Line[], area: Box): void {
  const leading = area.height / captions.length;
  for (const [i, line] of captions.entries()) {
    const size = Math.min(leading / CAPTION_LEADING, area.width / line.width);
    // An edge alone leaves small print ragged.
    canvas.back({
      x: area.x - 1,
      y: area.y + i * leading,
      width: line.width * size + 2,
      height: leading,
    });
    canvas.text(line, area.x, area.y + (i + 0.78) * leading, size, i ? COLORS.muted : COLORS.text);
  }
}

/** Draws captions under the mark in a tall area, beside it in a wide one. Returns the rest. */
function placeCaptions(canvas: Canvas, captions: Line[], area: Box, aspect: number): Box {
  const leastLeading = LEAST.caption * CAPTION_LEADING;
  const under = legible(captions, area.width);
  const leading = Math.max(leastLeading, Math.min(area.height * 0.145, area.width / 15));
  const height = area.height - under.length * leading - 2;
  if (under.length > 0 && height >= LEAST.markAboveCaptions) {
    if (!canvas.hasBacking)
      canvas.fill([{ ...area, y: area.y + height + 0.8, height: 0.4 }], COLORS.rule);
    drawCaptions(canvas, under, {
      ...area,
      y: area.y + height + 2,
      height: under.length * leading,
    });
    return { ...area, height };
  }
  // The mark keeps most of its size, and the captions stay above the line that it is on.
  const room = { width: area.width - area.height * aspect * 0.8 - GAP, height: area.height * 0.8 };
  const fits = legible(captions, room.width).length === captions.length;
  if (captions.length === 0 || !fits || room.height < captions.length * leastLeading) return area;
  const size = room.height / captions.length / CAPTION_LEADING;
  const width = Math.min(room.width, size * Math.max(...captions.map((line) => line.width)));
  const markWidth = Math.min(area.width - width - GAP, area.height * aspect);
  drawCaptions(canvas, captions, {
    x: area.x + markWidth + GAP,
    y: area.y,
    width,
    height: room.height,
  });
  return { ...area, width: markWidth };
}

/** The mark, with its captions and the QR code where the box has room for them. */
export async function drawStamp(
  canvas: Canvas,
  { name, mark, captions, qrUrl, look }: Stamp,
): Promise<void> {
  const { context } = canvas;
  const area = writingArea(canvas, look);
  const qrSize = Math.min(area.height, area.width * 0.3);
  const hasRoom = qrSize >= LEAST.qrCode && area.width - qrSize >= LEAST.markBesideQrCode;
  if (qrUrl && look?.qrCode !== false && hasRoom) {
    canvas.qrCode(qrUrl, area.x + area.width - qrSize, area.y + (area.height - qrSize) / 2, qrSize);
    area.width -= qrSize + GAP;
  }
  const shown = look?.details === false ? [] : captions.filter(Boolean);
  const lines = await Promise.all(shown.map((caption) => context.typesetter.line(caption)));
  const handwriting = await prepareMark(context, name, mark);
  handwriting.draw(canvas, placeCaptions(canvas, lines, area, handwriting.aspect));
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
