import { Stream, type Dict } from './objects.ts';
import { serialize } from './serialize.ts';
import type { XrefEntry } from './xref-section.ts';

type Entries = ReadonlyMap<number, XrefEntry>;

/** The entries of objects with consecutive numbers. */
interface Run {
  first: number;
  entries: XrefEntry[];
}

function consecutiveRuns(entries: Entries): Run[] {
  const runs: Run[] = [];
  for (const [number, entry] of [...entries].sort(([a], [b]) => a - b)) {
    const last = runs.at(-1);
    if (last && last.first + last.entries.length === number) last.entries.push(entry);
    else runs.push({ first: number, entries: [entry] });
  }
  return runs;
}

function fieldsOf(entry: XrefEntry): [type: number, second: number, third: number] {
  if (entry.type === 'stored') return [1, entry.offset, entry.generation];
  return entry.type === 'compressed' ? [2, entry.container, entry.index] : [0, 0, 65_535];
}

/** A classic cross-reference table, with its trailer. */
export function xrefTable(entries: Entries, trailer: Dict): string {
  // Some readers take a table that does not start at object 0 for one that is misnumbered.
  const all: Entries = new Map([[0, { type: 'free' }], ...entries]);
  const line = (entry: XrefEntry): string => {
    const [type, offset, generation] = fieldsOf(entry);
    const digits = (value: number, count: number): string => String(value).padStart(count, '0');
    return `${digits(offset, 10)} ${digits(generation, 5)} ${type ? 'n' : 'f'} \n`;
  };
  const runs = consecutiveRuns(all).map(
    (run) => `${run.first} ${run.entries.length}\n${run.entries.map(line).join('')}`,
  );
  return `xref\n${runs.join('')}trailer\n${serialize(trailer)}\n`;
}

/** A cross-reference stream, whose dictionary is the trailer. */
export function xrefStream(entries: Entries, trailer: Dict): Stream {
  const runs = consecutiveRuns(entries);
  const rows = new DataView(new ArrayBuffer(entries.size * 9));
  const inOrder = runs.flatMap((run) => run.entries);
  inOrder.forEach((entry, row) => {
    const [type, second, third] = fieldsOf(entry);
    rows.setUint8(row * 9, type);
    rows.setUint32(row * 9 + 1, second);
    rows.setUint32(row * 9 + 5, third);
  });
  const Index = runs.flatMap((run) => [run.first, run.entries.length]);
  return new Stream(
    trailer.with({ Type: 'XRef', W: [1, 4, 4], Index }),
    new Uint8Array(rows.buffer),
  );
}
