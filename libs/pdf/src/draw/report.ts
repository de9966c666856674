import type { Rect } from '../document/geometry.ts';
import type { Size } from '../document/rects.ts';
import { Canvas, COLORS, type Color } from './canvas.ts';
import type { DrawingContext } from './drawing-context.ts';
import { newPdf } from './new-pdf.ts';
import type { Typesetter } from './typesetter.ts';

/** A certificate: labelled values in sections, under a title. */
export interface Report {
  title: string;
  subtitle: string;
  qrUrl?: string;
  sections: { heading: string; rows: [label: string, value: string][] }[];
  footnote: string;
}

/** Width and height, in points. */
export const A4 = [595, 842] as const;

/** The paper for a page that follows this one: US Letter after US Letter, and else A4. */
export function paperLike({ width, height }: Size): readonly [number, number] {
  return Math.abs(Math.min(width, height) - 612) < 2 ? [612, 792] : A4;
}

const MARGIN = 54;
const LABEL_WIDTH = 122;

/** The room that a report can leave for a signature under its title, in points. */
export const SIGNATURE_ROOM: Rect = [MARGIN, MARGIN + 72, MARGIN + 240, MARGIN + 134];

/** Lays a report out on as many pages as it needs. */
export async function drawReport(
  context: DrawingContext,
  report: Report,
  [width, height]: readonly [number, number],
  size = 8.5,
  hasSignature = false,
): Promise<Canvas[]> {
  const { typesetter } = context;
  let current = new Canvas(context, width, height);
  const pages = [current];
  const inner = width - 2 * MARGIN;
  let y = MARGIN;
  // Starts a new page, and so moves `y`, where the current one has less room left.
  const pageWithRoom = (needed: number): Canvas => {
    if (y + needed > height - MARGIN) {
      current = new Canvas(context, width, height);
      pages.push(current);
      y = MARGIN;
    }
    return current;
  };
  const paragraph = async (
    text: string,
    x: number,
    columnWidth: number,
    points: number,
    color: Color,
  ): Promise<void> => {
    for (const line of await typesetter.wrap(text, columnWidth / points)) {
      const page = pageWithRoom(points * 1.4);
      y += points * 1.4;
      page.text(line, x, y, points, color);
    }
  };

  if (report.qrUrl) current.qrCode(report.qrUrl, width - MARGIN - 66, y - 4, 70);
  y += 20;
  current.text(await typesetter.line(report.title, 'bold'), MARGIN, y, 21, COLORS.text);
  y += 6;
  await paragraph(report.subtitle, MARGIN, inner - 90, 9.5, COLORS.muted);
  y = Math.max(y, hasSignature ? SIGNATURE_ROOM[3] : MARGIN + 60);
  for (const { heading, rows } of report.sections) {
    const page = pageWithRoom(size * 7);
    y += size * 2.6;
    page.text(await typesetter.line(heading, 'bold'), MARGIN, y, size * 1.25, COLORS.text);
    y += size * 0.6;
    page.fill([{ x: MARGIN, y, width: inner, height: 0.5 }], COLORS.rule);
    for (const [label, value] of rows) {
      y += size * 0.35;
      const rowPage = pageWithRoom(size * 2.8);
      rowPage.text(await typesetter.line(label), MARGIN, y + size * 1.4, size, COLORS.muted);
      await paragraph(value, MARGIN + LABEL_WIDTH, inner - LABEL_WIDTH, size, COLORS.text);
    }
  }
  y += size * 2;
  await paragraph(report.footnote, MARGIN, inner, size * 0.9, COLORS.muted);
  return pages;
}

/** A PDF of its own that holds only the report. */
export function reportAsPdf(report: Report, typesetter: Typesetter): Promise<Uint8Array> {
  return newPdf(typesetter, (context) => drawReport(context, report, A4));
}
