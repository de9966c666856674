import type { Placement, Rect } from '../document/geometry.ts';
import { geometryOf } from '../document/pages.ts';
import { toBox } from '../document/rects.ts';
import { Canvas, COLORS, type Color } from '../draw/canvas.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import { paperLike } from '../draw/report.ts';
import type { FontStyle } from '../draw/font-files.ts';
import type { Signable } from '../sign/signable.ts';

/** What a row says until its signer has signed. */
export const NOT_SIGNED = 'Not signed';

/** The fields of a row, and the words before each. */
export const ROW_LABELS = { name: 'Signed by', email: 'Proven address', time: 'Time' } as const;

/** Where a row has its fields, and room for a signature that has no place in the document. */
export type RowPlaces = Record<keyof typeof ROW_LABELS | 'signature', Placement>;

const MARGIN = 54;
const LABEL_WIDTH = 78;
const LINE = 16;
const ROW_HEIGHT = 84;
const SIGNATURE_WIDTH = 150;
const NOTE_HEIGHT = 50;
const NOTE =
  'Each signer fills in their own row as they sign. The document is signed by all only when no ' +
  `row says "${NOT_SIGNED}". Signers prove control of an email address; names are as they typed ` +
  'them. This page is a summary: the proof is the digital signatures in this file.';

/** The file's pages, without the record pages of a request that nobody has signed. */
export function documentPageCount({ pages, file, request, allowance }: Signable): number {
  const isTemplate = request?.preparedLength === file.source.size && !allowance.restriction;
  const recordPages = isTemplate ? Number(request.recordPages) : 0;
  return recordPages > 0 && recordPages < pages.count ? pages.count - recordPages : pages.count;
}

/** Appends the pages with a row for each role, in the place of those of an earlier preparation. */
export async function appendRecordPages(
  signable: Signable,
  context: DrawingContext,
  title: string,
  roles: readonly { name: string; signsHere: boolean }[],
): Promise<{ rows: RowPlaces[]; pageCount: number }> {
  const { file, pages } = signable;
  const kept = documentPageCount(signable);
  if (kept < pages.count) await dropLastPages(signable, context, pages.count - kept);
  const [width, height] = paperLike(await geometryOf(file, await pages.page(kept)));
  const sheets: Canvas[] = [];
  const rows: RowPlaces[] = [];
  let sheet: Canvas | undefined;
  let y = 0;
  for (const [i, { name, signsHere }] of roles.entries()) {
    if (!sheet || y + ROW_HEIGHT > height - MARGIN - NOTE_HEIGHT) {
      sheet = new Canvas(context, width, height);
      sheets.push(sheet);
      y = await drawHeading(sheet, title, roles.length);
    }
    const heading = `${i + 1} of ${roles.length}  ·  ${name}`;
    rows.push(await drawRow(sheet, kept + sheets.length, y, heading, signsHere));
    y += ROW_HEIGHT;
  }
  const isTagged = (await file.catalog()).has('StructTreeRoot');
  for (const each of sheets) await each.appendAsPage(pages.rootRef, isTagged);
  return { rows, pageCount: sheets.length };
}

/** Record pages are the last kids of the tree's root. */
async function dropLastPages(
  { pages }: Signable,
  { revision }: DrawingContext,
  count: number,
): Promise<void> {
  const kids = await revision.array((await revision.dict(pages.rootRef))?.get('Kids'));
  await revision.update(pages.rootRef, { Kids: kids.slice(0, -count), Count: pages.count - count });
}

/** Writes at most `maxLines` lines across the page, and gives the last baseline. */
async function write(
  sheet: Canvas,
  text: string,
  baseline: number,
  look: { size: number; color: Color; style?: FontStyle; maxLines: number },
): Promise<number> {
  const { size, color, style, maxLines } = look;
  const room = (sheet.width - 2 * MARGIN) / size;
  const lines = (await sheet.context.typesetter.wrap(text, room, style)).slice(0, maxLines);
  lines.forEach((line, i) => sheet.text(line, MARGIN, baseline + i * size * 1.4, size, color));
  return baseline + (lines.length - 1) * size * 1.4;
}

async function drawHeading(sheet: Canvas, title: string, signers: number): Promise<number> {
  const large = { size: 21, color: COLORS.text, style: 'bold', maxLines: 1 } as const;
  const small = { size: 9.5, color: COLORS.muted, maxLines: 4 };
  let y = await write(sheet, 'Signing record', MARGIN + 20, large);
  if (title) y = await write(sheet, title, y + 20, { ...small, size: 11, color: COLORS.text });
  const asked =
    signers === 1 ? 'One signature is asked for.' : `${signers} signatures are asked for.`;
  y = await write(sheet, asked, y + 17, small);
  await write(sheet, NOTE, sheet.height - MARGIN - 24, { ...small, size: 7.7 });
  return y + 20;
}

async function drawRow(
  sheet: Canvas,
  page: number,
  top: number,
  heading: string,
  signsHere: boolean,
): Promise<RowPlaces> {
  const edge = sheet.width - MARGIN;
  const placed = (rect: Rect): Placement => ({ page, ...toBox(rect, sheet) });
  sheet.fill([{ x: MARGIN, y: top, width: edge - MARGIN, height: 0.5 }], COLORS.rule);
  await write(sheet, heading, top + 17, {
    size: 10.5,
    color: COLORS.text,
    style: 'bold',
    maxLines: 1,
  });
  const right = signsHere ? edge - SIGNATURE_WIDTH - 6 : edge;
  const line = async (i: number, label: string): Promise<Placement> => {
    const y = top + 25 + i * (LINE + 1);
    await write(sheet, label, y + LINE / 2 + 2.8, { size: 8.5, color: COLORS.muted, maxLines: 1 });
    return placed([MARGIN + LABEL_WIDTH, y, right, y + LINE]);
  };
  return {
    name: await line(0, ROW_LABELS.name),
    email: await line(1, ROW_LABELS.email),
    time: await line(2, ROW_LABELS.time),
    signature: placed([edge - SIGNATURE_WIDTH, top + 25, edge, top + ROW_HEIGHT - 8]),
  };
}
