import { refuse } from '@freesign/domain';
import { decodeCsv } from './csv-text.ts';
import { englishWording, type ListWords } from './wording.ts';

export interface CsvRow {
  /** As a spreadsheet numbers it: from 1, with the header and empty rows counted. */
  number: number;
  cells: string[];
}

/** A list of people, without its title and its empty rows. */
export interface CsvTable {
  header: string[];
  rows: CsvRow[];
  delimiter: string;
  /** What was assumed or left out, for the sender to check. */
  notes: string[];
}

const MAX_ROWS = 10_000;
const DELIMITERS = [',', ';', '\t', '|'];
/** So many rows are searched for the header. */
const HEADER_WITHIN = 50;
/** Excel's own way to name the delimiter. It shows no row for it. */
const SEP_LINE = /^"?sep=(.)"?\n/i;

/** Case, spacing and punctuation do not tell two headings apart. */
export const headingKey = (heading: string): string =>
  heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]/gu, '');

/** A cell as a spreadsheet shows it. Exports write `="007"` to keep the zeros. */
function shown(cell: string): string {
  const text = cell.replaceAll('\ufeff', '').trim();
  return /^="([^"]*)"$/.exec(text)?.[1] ?? text;
}

/** How much a row looks like the header, which has a name's and an address's heading. */
function likeness(cells: string[]): number {
  if (cells.some((cell) => /\S@\S/.test(cell))) return 0;
  const keys = cells.map(headingKey);
  const count = (pattern: RegExp): number => keys.filter((key) => pattern.test(key)).length;
  const [addresses, names] = [count(/email(address)?$/), count(/name$/)];
  return addresses && names ? keys.filter(Boolean).length + 2 : Math.min(addresses + names, 1);
}

/**
 * Reads a CSV as spreadsheets save it. The header is the first row with headings for a name and an
 * address, which also tells the delimiter. No value is converted: `007` stays `007`.
 *
 * @example const table = await readCsv(await readFile('tenants.csv'));
 */
export async function readCsv(bytes: Uint8Array, words?: ListWords): Promise<CsvTable> {
  const { default: papa } = await import('papaparse');
  const decoded = decodeCsv(bytes);
  const named = SEP_LINE.exec(decoded.text)?.[1];
  // DOS programs end a file with Ctrl-Z.
  const text = decoded.text.replace(SEP_LINE, '').replace(/\cZ\s*$/, '');
  if (!text.trim()) refuse('csv_empty', 'The list is empty.');

  let best = { score: 0, delimiter: ',', index: 0 };
  for (const delimiter of named ? [named] : DELIMITERS) {
    const start = papa.parse<string[]>(text, { delimiter, newline: '\n', preview: HEADER_WITHIN });
    for (const [index, cells] of start.data.entries()) {
      const score = likeness(cells);
      if (score > best.score) best = { score, delimiter, index };
      if (score > 1) break;
    }
  }
  if (best.score === 0)
    refuse(
      'csv_no_header',
      'The list has no row of headings. Put one above the people, such as "name,email".',
    );

  const { delimiter, index } = best;
  const { data, errors } = papa.parse<string[]>(text, { delimiter, newline: '\n' });
  if (errors[0])
    refuse(
      'csv_quotes',
      `Row ${(errors[0].row ?? 0) + 1} has a quotation mark that is not closed, or text after ` +
        'one that is. Inside a quoted cell, write each mark twice.',
      { row: (errors[0].row ?? 0) + 1 },
    );
  const all = data.map((cells, i) => ({ number: i + 1, cells: cells.map(shown) }));
  const header = all[index]?.cells ?? [];
  const hasContent = ({ cells }: CsvRow): boolean => cells.some(Boolean);
  // Two lists that were joined have the header twice.
  const isHeader = ({ cells }: CsvRow): boolean => cells.join() === header.join();
  const rows = all.slice(index + 1).filter((row) => hasContent(row) && !isHeader(row));
  if (rows.length === 0) refuse('csv_empty', 'The list has headings, and nobody under them.');
  if (rows.length > MAX_ROWS)
    refuse('csv_too_large', `The list has ${rows.length} rows. Split it: one takes ${MAX_ROWS}.`, {
      reason: 'rows',
      count: rows.length,
      max: MAX_ROWS,
    });

  const t = words ?? (await englishWording()).t;
  const notes: string[] = [];
  if (all.slice(0, index).some(hasContent)) notes.push(t('notes.headings', { row: index + 1 }));
  if (decoded.isWindows1252) notes.push(t('notes.windows'));
  return { header, rows, delimiter, notes };
}
