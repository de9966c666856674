import type { ByteSource } from '../bytes/source.ts';
import { damaged, LIMITS } from '../limits.ts';
import { applyFilter } from './filters.ts';
import { Dict, listOf, nameOf, numberOf, Stream, type PdfValue } from './objects.ts';
import type { Parser } from './parser.ts';
import { objectAt, parseAt, streamLength, type StoredObject } from './read-at.ts';

/** Where an object is: nowhere, at an offset, or inside an object stream. */
export type XrefEntry =
  | { type: 'free' }
  | { type: 'stored'; offset: number; generation: number }
  | { type: 'compressed'; container: number; index: number };

interface Run {
  first: number;
  count: number;
  row: number;
}

/** One cross-reference table or stream. Its rows stay packed until an object is asked for. */
export class XrefSection {
  constructor(
    readonly kind: 'table' | 'stream',
    readonly trailer: Dict,
    /** From its first byte to just past its trailer or stream data. */
    readonly span: readonly [number, number],
    readonly hasAmbiguousTrailer: boolean,
    private readonly runs: Run[],
    private readonly field: (row: number, column: number) => number,
  ) {
    runs.sort((a, b) => a.first - b.first);
  }

  get entryCount(): number {
    return this.runs.reduce((count, run) => count + run.count, 0);
  }

  /** One more than the highest object number. */
  get size(): number {
    return this.runs.reduce((size, run) => Math.max(size, run.first + run.count), 0);
  }

  /** Viewers differ on which of two rows for one object they take. */
  get hasRepeats(): boolean {
    return this.runs.some(({ first }, i) => {
      const previous = this.runs[i - 1];
      return previous !== undefined && first < previous.first + previous.count;
    });
  }

  *numbers(): Generator<number> {
    for (const { first, count } of this.runs) for (let i = 0; i < count; i++) yield first + i;
  }

  entry(number: number): XrefEntry | undefined {
    let low = 0;
    let high = this.runs.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      const candidate = this.runs[middle];
      if (candidate && candidate.first <= number) low = middle + 1;
      else high = middle;
    }
    const run = this.runs[low - 1];
    if (!run || number >= run.first + run.count) return undefined;
    const row = run.row + number - run.first;
    const type = this.field(row, 0);
    const second = this.field(row, 1);
    const third = this.field(row, 2);
    // Quartz lists objects that it never wrote as in use, at offset zero.
    if (type === 1 && second) return { type: 'stored', offset: second, generation: third };
    return type === 2 ? { type: 'compressed', container: second, index: third } : { type: 'free' };
  }
}

/** The section that starts at exactly this offset, if one does. */
export async function sectionAt(
  source: ByteSource,
  offset: number,
): Promise<XrefSection | undefined> {
  const isTable = await parseAt(source, offset, (parser) => parser.accept('xref'));
  if (isTable)
    return parseAt(
      source,
      offset,
      (parser) => readTable(parser, offset),
      LIMITS.crossReferenceBytes,
    );
  const stored = await objectAt(source, offset);
  return stored?.value instanceof Stream && nameOf(stored.value.dict.get('Type')) === 'XRef'
    ? readStream(source, stored.value, stored)
    : undefined;
}

const unreadable = (): Error => damaged('its cross-reference table cannot be read');

function readTable(parser: Parser, offset: number): XrefSection {
  const runs: Run[] = [];
  const fields: number[] = [];
  parser.accept('xref');
  while (!parser.accept('trailer')) {
    const first = parser.integer();
    const count = parser.integer();
    if (first === undefined || count === undefined) throw unreadable();
    const row = fields.length / 3;
    for (let i = 0; i < count; i++) {
      const position = parser.integer();
      const generation = parser.integer();
      const isInUse = parser.accept('n');
      const hasType = isInUse || parser.accept('f');
      if (position === undefined || generation === undefined || !hasType) throw unreadable();
      fields.push(isInUse ? 1 : 0, position, generation);
    }
    // Some scanners number the first run from 1, though it starts with the head of the free list,
    // which is object 0.
    const isOffByOne =
      row === 0 && first === 1 && fields[0] === 0 && fields[1] === 0 && fields[2] === 65_535;
    // MuPDF opens no file that has this in a later revision.
    if (isOffByOne) parser.isAmbiguous = true;
    if (count) runs.push({ first: isOffByOne ? 0 : first, count, row });
  }
  const trailer = parser.value();
  if (!(trailer instanceof Dict)) throw unreadable();
  const span = [offset, offset + parser.position] as const;
  return new XrefSection(
    'table',
    trailer,
    span,
    parser.isAmbiguous,
    runs,
    (row, column) => fields[row * 3 + column] ?? 0,
  );
}

function countsOf(value: PdfValue): number[] {
  const counts = listOf(value).map((item) => numberOf(item) ?? -1);
  if (counts.some((count) => !Number.isSafeInteger(count) || count < 0)) throw unreadable();
  return counts;
}

async function readStream(
  source: ByteSource,
  { dict, data }: Stream,
  { offset, isAmbiguous }: StoredObject,
): Promise<XrefSection> {
  const start = (data as { offset: number }).offset;
  const length = await streamLength(source, start, numberOf(dict.get('Length')));
  if (length > LIMITS.decodedStreamBytes) throw unreadable();
  let rows = await source.read(start, length);
  for (const [i, filter] of listOf(dict.get('Filter')).entries()) {
    const parameters = listOf(dict.get('DecodeParms'))[i];
    rows = await applyFilter(
      nameOf(filter) ?? '',
      parameters instanceof Dict ? parameters : new Dict(),
      rows,
    );
  }

  const widths = countsOf(dict.get('W'));
  const [typeWidth = 0, secondWidth = 0, thirdWidth = 0] = widths;
  const starts = [0, typeWidth, typeWidth + secondWidth];
  const rowWidth = typeWidth + secondWidth + thirdWidth;
  if (widths.length !== 3 || rowWidth === 0 || widths.some((width) => width > 8))
    throw unreadable();
  const index = countsOf(dict.has('Index') ? dict.get('Index') : [0, dict.get('Size')]);
  const runs: Run[] = [];
  // Poppler and pdf.js lose pages where /Index promises more rows than there are.
  let isShort = false;
  for (let i = 0, row = 0; i + 1 < index.length; i += 2) {
    const [first = 0, stated = 0] = index.slice(i, i + 2);
    const count = Math.min(stated, Math.floor(rows.length / rowWidth) - row);
    isShort ||= count < stated;
    if (count) runs.push({ first, count, row });
    row += count;
  }
  const field = (row: number, column: number): number => {
    if (column === 0 && typeWidth === 0) return 1;
    const at = row * rowWidth + (starts[column] ?? 0);
    const bytes = rows.subarray(at, at + (widths[column] ?? 0));
    return bytes.reduce((value, byte) => value * 256 + byte, 0);
  };
  return new XrefSection(
    'stream',
    dict,
    [offset, start + length],
    isAmbiguous || isShort,
    runs,
    field,
  );
}
