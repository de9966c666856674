import { isolate, loadTranslator, type Language, type Translator } from '@freesign/messages';
import type { Box, Placement } from '../document/geometry.ts';
import { geometryOf } from '../document/pages.ts';
import { toBox } from '../document/rects.ts';
import { Canvas, COLORS, type Color } from '../draw/canvas.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import { ReadingDirection } from '../draw/reading-direction.ts';
import { paperLike } from '../draw/report.ts';
import type { FontStyle } from '../draw/font-files.ts';
import type { Signable } from '../sign/signable.ts';
import { unnamedRole } from './field-specs.ts';

/** The fields of a row. */
export const ROW_KEYS = ['name', 'email', 'time'] as const;

export type RowKey = (typeof ROW_KEYS)[number];

/** Where a row has its fields, and room for a signature that has no place in the document. */
export type RowPlaces = Record<RowKey | 'signature', Placement>;

/** The words of the record page, in the sender's language. */
export interface RecordWords {
  language: Language;
  t: Translator<'recordPage'>;
}

export async function loadRecordWords(language: Language = 'en'): Promise<RecordWords> {
  return { language, t: await loadTranslator(language, 'recordPage') };
}

/** One record page. */
interface Sheet extends RecordWords {
  canvas: Canvas;
  direction: ReadingDirection;
  /** Its number in the file. */
  page: number;
}

const MARGIN = 54;
const LABEL = { size: 8.5, leastWidth: 78, gap: 6 };
const LINE = 16;
const ROW_HEIGHT = 84;
const SIGNATURE_WIDTH = 150;
const NOTE_HEIGHT = 50;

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
  words: RecordWords,
  title: string,
  roles: readonly { name: string; signsHere: boolean }[],
): Promise<{ rows: RowPlaces[]; pageCount: number }> {
  const { file, pages } = signable;
  const kept = documentPageCount(signable);
  if (kept < pages.count) await dropLastPages(signable, context, pages.count - kept);
  const [width, height] = paperLike(await geometryOf(file, await pages.page(kept)));
  const direction = new ReadingDirection(words.language, width);
  const sheets: Canvas[] = [];
  const rows: RowPlaces[] = [];
  let sheet: Sheet | undefined;
  let y = 0;
  for (const [i, { name, signsHere }] of roles.entries()) {
    if (!sheet || y + ROW_HEIGHT > height - MARGIN - NOTE_HEIGHT) {
      const canvas = new Canvas(context, width, height);
      sheets.push(canvas);
      sheet = { ...words, canvas, direction, page: kept + sheets.length };
      y = await drawHeading(sheet, title, roles.length);
    }
    await drawRowHeading(sheet, y, name, i + 1, roles.length);
    rows.push(await drawRow(sheet, y, signsHere));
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
  { canvas, direction }: Sheet,
  text: string,
  baseline: number,
  look: { size: number; color: Color; style?: FontStyle; maxLines: number; isPublic?: boolean },
): Promise<number> {
  const { size, color, style, maxLines, isPublic = true } = look;
  const room = (canvas.width - 2 * MARGIN) / size;
  const lines = (await canvas.context.typesetter.with({ isPublic }).wrap(text, room, style)).slice(
    0,
    maxLines,
  );
  for (const [i, line] of lines.entries()) {
    const x = direction.left(MARGIN, line.width * size);
    canvas.text(line, x, baseline + i * size * 1.4, size, color);
  }
  return baseline + (lines.length - 1) * size * 1.4;
}

async function drawHeading(sheet: Sheet, title: string, total: number): Promise<number> {
  const { t, canvas } = sheet;
  const large = { size: 21, color: COLORS.text, style: 'bold', maxLines: 1 } as const;
  const small = { size: 9.5, color: COLORS.muted, maxLines: 4 };
  let y = await write(sheet, t('title'), MARGIN + 20, large);
  if (title) y = await write(sheet, title, y + 20, { ...small, size: 11, color: COLORS.text });
  y = await write(sheet, t('asked', { total }), y + 17, small);
  const note = t('note', { notSigned: t('notSigned') });
  await write(sheet, note, canvas.height - MARGIN - 24, { ...small, size: 7.7 });
  return y + 20;
}

async function drawRowHeading(
  sheet: Sheet,
  top: number,
  name: string,
  position: number,
  total: number,
): Promise<void> {
  const { t, direction } = sheet;
  const isUnnamed = name === unnamedRole(position);
  const role = isUnnamed ? t('signer', { position }) : name;
  const text = t('row', { position, total, role: direction.isRightToLeft ? isolate(role) : role });
  const bold = { size: 10.5, color: COLORS.text, style: 'bold', maxLines: 1 } as const;
  // A role's name comes from the document, and the server is not told it.
  await write(sheet, text, top + 17, { ...bold, isPublic: isUnnamed });
}

/** Room for the language's longest label. */
async function labelWidthOf({ t, canvas }: Sheet): Promise<number> {
  const typesetter = canvas.context.typesetter.with({ isPublic: true });
  const lines = await Promise.all(ROW_KEYS.map((key) => typesetter.line(t(`labels.${key}`))));
  return Math.max(LABEL.leastWidth, ...lines.map(({ width }) => width * LABEL.size + LABEL.gap));
}

async function drawRow(sheet: Sheet, top: number, signsHere: boolean): Promise<RowPlaces> {
  const { t, canvas, direction, page } = sheet;
  const edge = canvas.width - MARGIN;
  const placed = (box: Box): Placement => {
    const { x, y, width, height } = direction.box(box);
    return { page, ...toBox([x, y, x + width, y + height], canvas) };
  };
  canvas.fill([{ x: MARGIN, y: top, width: edge - MARGIN, height: 0.5 }], COLORS.rule);
  const x = MARGIN + (await labelWidthOf(sheet));
  const width = (signsHere ? edge - SIGNATURE_WIDTH - 6 : edge) - x;
  const line = async (key: RowKey): Promise<Placement> => {
    const y = top + 25 + ROW_KEYS.indexOf(key) * (LINE + 1);
    const look = { size: LABEL.size, color: COLORS.muted, maxLines: 1 };
    await write(sheet, t(`labels.${key}`), y + LINE / 2 + 2.8, look);
    return placed({ x, y, width, height: LINE });
  };
  const size = { width: SIGNATURE_WIDTH, height: ROW_HEIGHT - 33 };
  return {
    name: await line('name'),
    email: await line('email'),
    time: await line('time'),
    signature: placed({ x: edge - SIGNATURE_WIDTH, y: top + 25, ...size }),
  };
}
