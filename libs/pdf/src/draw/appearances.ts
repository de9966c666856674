import type { Language } from '@freesign/messages';
import type { Box } from '../document/geometry.ts';
import { COLORS, fitInside, type Canvas, type Point } from './canvas.ts';
import { prepareMark, type Mark } from './marks.ts';
import { ReadingDirection } from './reading-direction.ts';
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
  /** The small lines under the mark. They hold nothing that the server does not know. */
  captions: string[];
  /** Shown in their place where the box has room for more of these. */
  shortCaptions?: string[];
  /** Of the captions. In Arabic the signature is laid out from the right. */
  language?: Language;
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

/** How a stamp's area is shared, read from the left. */
interface Layout {
  mark: Box;
  lines: Line[];
  captions: Box;
  rule?: Box;
}

function drawCaptions(canvas: Canvas, layout: Layout, direction: ReadingDirection): void {
  const { lines, captions: area, rule } = layout;
  if (rule && !canvas.hasBacking) canvas.fill([direction.box(rule)], COLORS.rule);
  const leading = area.height / lines.length;
  for (const [i, line] of lines.entries()) {
    const size = Math.min(leading / CAPTION_LEADING, area.width / line.width);
    const width = line.width * size;
    const x = direction.left(area.x, width);
    // An edge alone leaves small print ragged.
    canvas.back({ x: x - 1, y: area.y + i * leading, width: width + 2, height: leading });
    canvas.text(line, x, area.y + (i + 0.78) * leading, size, i ? COLORS.muted : COLORS.text);
  }
}

/** Captions go under the mark in a tall area, and beside it in a wide one. */
function layOut(captions: Line[], area: Box, aspect: number): Layout {
  const leastLeading = LEAST.caption * CAPTION_LEADING;
  const under = legible(captions, area.width);
  const leading = Math.max(leastLeading, Math.min(area.height * 0.145, area.width / 15));
  const height = area.height - under.length * leading - 2;
  if (under.length > 0 && height >= LEAST.markAboveCaptions) {
    return {
      mark: { ...area, height },
      lines: under,
      captions: { ...area, y: area.y + height + 2, height: under.length * leading },
      rule: { ...area, y: area.y + height + 0.8, height: 0.4 },
    };
  }
  // The mark keeps most of its size, and the captions stay above the line that it is on.
  const room = { width: area.width - area.height * aspect * 0.8 - GAP, height: area.height * 0.8 };
  const fits = legible(captions, room.width).length === captions.length;
  if (captions.length === 0 || !fits || room.height < captions.length * leastLeading)
    return { mark: area, lines: [], captions: area };
  const size = room.height / captions.length / CAPTION_LEADING;
  const width = Math.min(room.width, size * Math.max(...captions.map((line) => line.width)));
  const markWidth = Math.min(area.width - width - GAP, area.height * aspect);
  return {
    mark: { ...area, width: markWidth },
    lines: captions,
    captions: { x: area.x + markWidth + GAP, y: area.y, width, height: room.height },
  };
}

/** The mark, with its captions and the QR code where the box has room for them. */
export async function drawStamp(canvas: Canvas, stamp: Stamp): Promise<void> {
  const { name, mark, captions, shortCaptions = [], qrUrl, look } = stamp;
  const { context } = canvas;
  const direction = new ReadingDirection(stamp.language, canvas.width);
  const area = writingArea(canvas, look);
  const qrSize = Math.min(area.height, area.width * 0.3);
  const hasRoom = qrSize >= LEAST.qrCode && area.width - qrSize >= LEAST.markBesideQrCode;
  if (qrUrl && look?.qrCode !== false && hasRoom) {
    const x = direction.left(area.x + area.width - qrSize, qrSize);
    canvas.qrCode(qrUrl, x, area.y + (area.height - qrSize) / 2, qrSize);
    area.width -= qrSize + GAP;
  }
  const handwriting = await prepareMark(context, name, mark);
  const typesetter = context.typesetter.with({ isPublic: true });
  const layoutOf = async (texts: string[]): Promise<Layout> => {
    const shown = look?.details === false ? [] : texts.filter(Boolean);
    const lines = await Promise.all(shown.map((text) => typesetter.line(text)));
    return layOut(lines, area, handwriting.aspect);
  };
  const [full, short] = [await layoutOf(captions), await layoutOf(shortCaptions)];
  const layout = short.lines.length > full.lines.length ? short : full;
  drawCaptions(canvas, layout, direction);
  handwriting.draw(canvas, direction.box(layout.mark), direction.isRightToLeft);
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
