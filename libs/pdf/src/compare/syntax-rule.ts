import { toLatin1 } from '@freesign/crypto';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { findEntry } from '../syntax/xref-chain.ts';
import type { XrefEntry } from '../syntax/xref-section.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';

const CHUNK = 1024 * 1024;
const OVERLAP = 1024;
const HEADER = String.raw`(?<!\d)0{0,300}(\d{1,10})[\s\0]{1,300}(\d{1,20})[\s\0]{0,300}obj`;
const [ANY_HEADER, FIRST_HEADER] = [
  new RegExp(HEADER, 'g'),
  new RegExp(String.raw`^[\s\0]*${HEADER}`),
];

/** A viewer that meets a flaw rebuilds the file from a scan of its bytes, and may then show what we did not compare. */
export async function* syntaxChanges({
  before: { file: old },
  after: { file: now },
}: Comparison): AsyncGenerator<Change> {
  if ((old.chain.isExact && !now.chain.isExact) || (now.hasWrongOffsets && !old.hasWrongOffsets)) {
    yield contentChange('A revision has wrong offsets, so viewers may differ on what it shows.');
  }
  if (await now.trailingText())
    yield contentChange("Bytes that belong to no revision were added after the file's end.");
  const flaw =
    (await tableFlaw(old, now)) ?? (await sizeFlaw(old, now)) ?? (await unlistedObject(old, now));
  if (flaw) yield contentChange(`A revision ${flaw}, so viewers may differ on what it shows.`);
}

async function tableFlaw(old: PdfFile, now: PdfFile): Promise<string | undefined> {
  const known = new Set(old.chain.sections.map(({ span }) => span[0]));
  const added = now.chain.sections.filter(({ span }) => !known.has(span[0]));
  for (const [i, section] of added.entries()) {
    if (section.hasRepeats) return 'lists an object twice';
    if (section.hasAmbiguousTrailer) return 'has an oddly written trailer';
    // Viewers differ on whether a hybrid file's table or its stream wins.
    const rivals = added[i - 1]?.trailer.has('XRefStm') ? added : [];
    for (const number of section.numbers()) {
      const [entry, was] = [section.entry(number)!, findEntry(old.chain, number)];
      if (entry.type === 'free' || JSON.stringify(entry) === JSON.stringify(was)) continue;
      const isContested = rivals.some(
        (rival) => JSON.stringify(rival.entry(number) ?? entry) !== JSON.stringify(entry),
      );
      if (isContested && was && was.type !== 'free')
        return `lists object ${number} only for some viewers`;
      const flaw = await objectFlaw(old, now, number, entry);
      if (flaw) return flaw;
    }
  }
  return undefined;
}

async function objectFlaw(
  old: PdfFile,
  now: PdfFile,
  number: number,
  entry: XrefEntry,
): Promise<string | undefined> {
  if (entry.type === 'stored') {
    const offset = now.chain.base + entry.offset;
    const [, found, generation] =
      FIRST_HEADER.exec(toLatin1(await now.source.read(offset, 64))) ?? [];
    if (Number(found) !== number || Number(generation) !== entry.generation)
      return `lists object ${number} wrongly`;
    // Correcting an offset writes nothing.
    if (offset < old.source.size && (await old.stored(number))?.offset === offset) return undefined;
  }
  return (await now.isAmbiguous(number)) ? `writes object ${number} oddly` : undefined;
}

/** Some viewers take an object beyond the trailer's /Size for missing. */
async function sizeFlaw(old: PdfFile, now: PdfFile): Promise<string | undefined> {
  const [was = 0, is = 0] = await Promise.all(
    [old, now].map((file) => file.number(file.trailer.get('Size'))),
  );
  for (const section of is < was ? old.chain.sections : []) {
    for (const number of section.numbers())
      if (number >= is && number < was && findEntry(now.chain, number)?.type !== 'free')
        return `leaves object ${number} out of its count`;
  }
  return undefined;
}

async function unlistedObject(old: PdfFile, now: PdfFile): Promise<string | undefined> {
  for (let start = old.source.size; start < now.source.size; start += CHUNK) {
    const from = Math.max(old.source.size, start - OVERLAP);
    const text = toLatin1(await now.source.read(from, start - from + CHUNK + OVERLAP));
    for (const { 1: digits, 2: generation, index } of text.matchAll(ANY_HEADER)) {
      const [number, offset] = [Number(digits), from + index];
      const [was, is] = [findEntry(old.chain, number), findEntry(now.chain, number)];
      if (offset < start || offset >= start + CHUNK || !was || was.type === 'free') continue;
      const listed =
        is?.type === 'stored' && is.generation === Number(generation)
          ? now.chain.base + is.offset
          : -1;
      if (Math.abs(listed - offset) <= 2) continue;
      // Of two definitions in one revision a scan takes the later, if that one starts a line.
      if (listed < offset || !/^[\r\n]/.test(toLatin1(await now.source.read(listed - 1, 1))))
        return `holds a second version of object ${number} that it does not list`;
    }
  }
  return undefined;
}
