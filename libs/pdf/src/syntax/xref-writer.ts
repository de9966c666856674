import { Stream, type Dict } from './objects.ts';
import { serialize } from './serialize.ts';
import type { XrefEntry } from './xref-section.ts';

type Entries = ReadonlyMap<number, XrefEntry>;

function consecutiveRuns(entries: Entries): number[][] {
  const runs: number[][] = [];
  for (const number of [...entries.keys()].sort((a, b) => a - b)) {
    if (runs.at(-1)?.at(-1) === number - 1) runs.at(-1)!.push(number);
    else runs.push([number]);
  }
  return runs;
}

function fieldsOf(entry: XrefEntry): [type: number, second: number, third: number] {
  if (entry.type === 'stored') return [1, entry.offset, entry.generation];
  return entry.type === 'compressed' ? [2, entry.container, entry.index] : [0, 0, 65_535];
}

export function xrefTable(entries: Entries, trailer: Dict): string {
  // Some readers take a table that does not start at object 0 for one that is misnumbered.
  const all: Entries = new Map([[0, { type: 'free' }], ...entries]);
  const line = (number: number): string => {
    const [type, offset, generation] = fieldsOf(all.get(number)!);
    return `${String(offset).padStart(10, '0')} ${String(generation).padStart(5, '0')} ${type ? 'n' : 'f'} \n`;
  };
  const runs = consecutiveRuns(all).map(
    (run) => `${run[0]} ${run.length}\n${run.map(line).join('')}`,
  );
  return `xref\n${runs.join('')}trailer\n${serialize(trailer)}\n`;
}

export function xrefStream(entries: Entries, trailer: Dict): Stream {
  const runs = consecutiveRuns(entries);
  const rows = new DataView(new ArrayBuffer(entries.size * 9));
  runs.flat().forEach((number, row) => {
    const [type, second, third] = fieldsOf(entries.get(number)!);
    rows.setUint8(row * 9, type);
    rows.setUint32(row * 9 + 1, second);
    rows.setUint32(row * 9 + 5, third);
  });
  const Index = runs.flatMap((run) => [run[0]!, run.length]);
  return new Stream(
    trailer.with({ Type: 'XRef', W: [1, 4, 4], Index }),
    new Uint8Array(rows.buffer),
  );
}
