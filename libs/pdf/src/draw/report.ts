import { directionOf, type Language } from '@freesign/messages';
import type { Box } from '../document/geometry.ts';
import type { Size } from '../document/rects.ts';
import { Canvas, COLORS, type Color } from './canvas.ts';
import { withCodePoints } from './code-points.ts';
import type { DrawingContext } from './drawing-context.ts';
import type { FontStyle } from './font-files.ts';
import { newPdf } from './new-pdf.ts';
import { ReadingDirection } from './reading-direction.ts';
import type { Line, Typesetter } from './typesetter.ts';

/** A certificate: labelled values in sections, under a title. */
export interface Report {
  title: string;
  subtitle: string;
  qrUrl?: string;
  sections: { heading: string; rows: [label: string, value: string][] }[];
  footnote: string;
  /** Of its words. Arabic is laid out from the right. */
  language?: Language;
  /** The server knows every heading and value, so they may be set from a font's slices. */
  isPublic?: boolean;
}

/** Width and height, in points. */
const A4 = [595, 842] as const;

/** The paper for a page that follows this one: US Letter after US Letter, and else A4. */
export function paperLike({ width, height }: Size): readonly [number, number] {
  return Math.abs(Math.min(width, height) - 612) < 2 ? [612, 792] : A4;
}

const MARGIN = 54;
const LABEL_WIDTH = 122;
const LABEL_GAP = 6;
const LEADING = 1.4;
const QR_CODE = { size: 70, room: 90 };

/** The room that a report can leave for a signature under its title, read from the left. */
const SIGNATURE_ROOM: Box = { x: MARGIN, y: MARGIN + 72, width: 240, height: 62 };

/** That room on a page of this width, in points. */
export const signatureRoom = ({ language }: Report, width: number): Box =>
  new ReadingDirection(language, width).box(SIGNATURE_ROOM);

interface Look {
  typesetter: Typesetter;
  size: number;
  color: Color;
  style?: FontStyle;
}

const wrap = (text: string, width: number, { typesetter, size, style }: Look): Promise<Line[]> =>
  typesetter.wrap(text, width / size, style);

/** The pages of a report, and how far down the last one is written. */
class Sheets {
  readonly all: Canvas[];
  current: Canvas;
  y = MARGIN;

  constructor(
    private readonly context: DrawingContext,
    private readonly paper: readonly [number, number],
    readonly direction: ReadingDirection,
  ) {
    this.current = new Canvas(context, ...paper);
    this.all = [this.current];
  }

  /** The width between the margins. */
  get inner(): number {
    return this.current.width - 2 * MARGIN;
  }

  /** Starts a new page, and so moves `y`, where the current one has less room left. */
  makeRoom(needed: number): void {
    if (this.y + needed <= this.current.height - MARGIN) return;
    this.current = new Canvas(this.context, ...this.paper);
    this.all.push(this.current);
    this.y = MARGIN;
  }

  /** Writes on the baseline `y`. */
  write(line: Line | undefined, indent: number, { size, color }: Look): void {
    if (!line) return;
    const x = this.direction.left(MARGIN + indent, line.width * size);
    this.current.text(line, x, this.y, size, color);
  }

  nextLine({ size }: Look): void {
    this.makeRoom(size * LEADING);
    this.y += size * LEADING;
  }

  async paragraph(text: string, width: number, look: Look): Promise<void> {
    for (const line of await wrap(text, width, look)) {
      this.nextLine(look);
      this.write(line, 0, look);
    }
  }
}

/** Lays a report out on as many pages as it needs. */
export async function drawReport(
  context: DrawingContext,
  report: Report,
  paper: readonly [number, number],
  size = 8.5,
  hasSignature = false,
): Promise<Canvas[]> {
  const sheets = new Sheets(context, paper, new ReadingDirection(report.language, paper[0]));
  const { language = 'en', isPublic = false } = report;
  // Our own words keep the language's direction, even where they begin with "SHA-256". A value,
  // such as a name or a link, is read in its own.
  const own = context.typesetter.with({
    language,
    direction: directionOf(language),
    isPublic: true,
  });
  const muted = { typesetter: own, size, color: COLORS.muted };
  const plain = {
    typesetter: context.typesetter.with({ language, isPublic }),
    size,
    color: COLORS.text,
  };
  const bold = { ...plain, size: size * 1.25, style: 'bold' } as const;
  await drawHead(sheets, report, own);
  const headEnd = hasSignature ? SIGNATURE_ROOM.y + SIGNATURE_ROOM.height : MARGIN + 60;
  sheets.y = Math.max(sheets.y, headEnd);
  for (const { heading, rows } of report.sections) {
    sheets.makeRoom(size * 7);
    sheets.y += size * 0.85;
    await sheets.paragraph(await withCodePoints(bold.typesetter, heading), sheets.inner, bold);
    sheets.y += size * 0.6;
    const rule = { x: MARGIN, y: sheets.y, width: sheets.inner, height: 0.5 };
    sheets.current.fill([rule], COLORS.rule);
    for (const row of rows) await drawRow(sheets, row, muted, plain);
  }
  sheets.y += size * 2;
  await sheets.paragraph(report.footnote, sheets.inner, { ...muted, size: size * 0.9 });
  return sheets.all;
}

async function drawHead(
  sheets: Sheets,
  { title, subtitle, qrUrl }: Report,
  typesetter: Typesetter,
): Promise<void> {
  const { current: page, direction } = sheets;
  const qrLeft = direction.left(page.width - MARGIN - 66, QR_CODE.size);
  if (qrUrl) page.qrCode(qrUrl, qrLeft, MARGIN - 4, QR_CODE.size);
  const room = sheets.inner - QR_CODE.room;
  const line = await typesetter.line(title, 'bold');
  sheets.y += 20;
  sheets.write(line, 0, { typesetter, size: Math.min(21, room / line.width), color: COLORS.text });
  sheets.y += 6;
  await sheets.paragraph(subtitle, room, { typesetter, size: 9.5, color: COLORS.muted });
}

async function drawRow(
  sheets: Sheets,
  [label, value]: [string, string],
  muted: Look,
  plain: Look,
): Promise<void> {
  const { typesetter, size } = plain;
  const labels = await wrap(label, LABEL_WIDTH - LABEL_GAP, muted);
  const values = await wrap(
    await withCodePoints(typesetter, value),
    sheets.inner - LABEL_WIDTH,
    plain,
  );
  sheets.y += size * 0.35;
  sheets.makeRoom(size * 2 * LEADING);
  for (let i = 0; i < Math.max(labels.length, values.length); i++) {
    sheets.nextLine(plain);
    sheets.write(labels[i], 0, muted);
    sheets.write(values[i], LABEL_WIDTH, plain);
  }
}

/** A PDF of its own that holds only the report. */
export function reportAsPdf(report: Report, typesetter: Typesetter): Promise<Uint8Array> {
  return newPdf(typesetter, (context) => drawReport(context, report, A4));
}
