import { toLatin1 } from '@freesign/crypto';
import { isFraction, nameOf, Ref, Stream, type PdfValue } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { findEntry } from '../syntax/xref-chain.ts';
import type { XrefEntry } from '../syntax/xref-section.ts';
import { finding, type ChangeFinding } from './change-finding.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import { hasOnlyHarmlessRepeats } from './repeated-keys.ts';

/** MuPDF loses pages of a file that lists a higher one. */
const MAX_GENERATION = 65_535;
const CHUNK = 1024 * 1024;
/** Longer than any match of `HEADER`, so that none is lost between two chunks. */
const OVERLAP = 1024;
const HEADER = String.raw`(?<!\d)0{0,300}(\d{1,10})[\s\0]{1,300}(\d{1,20})[\s\0]{0,300}obj`;
const ANY_HEADER = new RegExp(HEADER, 'g');
const FIRST_HEADER = new RegExp(String.raw`^[\s\0]*${HEADER}`);

/**
 * A viewer that meets a flaw rebuilds the file from a scan of its bytes, and may then show what we
 * did not compare.
 */
export async function* syntaxChanges(comparison: Comparison): AsyncGenerator<Change> {
  const [old, now] = [comparison.before.file, comparison.after.file];
  if ((old.chain.isExact && !now.chain.isExact) || (now.hasWrongOffsets && !old.hasWrongOffsets)) {
    yield contentChange(finding('revision_offsets_wrong'));
  }
  if (await now.trailingText()) yield contentChange(finding('bytes_after_end'));
  const flaw =
    (await tableFlaw(comparison)) ?? (await sizeFlaw(old, now)) ?? (await unlistedObject(old, now));
  if (flaw) yield contentChange(flaw);
}

async function tableFlaw(comparison: Comparison): Promise<ChangeFinding | undefined> {
  const [old, now] = [comparison.before.file, comparison.after.file];
  const known = new Set(old.chain.sections.map(({ span }) => span[0]));
  const added = now.chain.sections.filter(({ span }) => !known.has(span[0]));
  for (const [i, section] of added.entries()) {
    if (section.hasRepeats) return finding('object_listed_twice');
    // MuPDF does not follow a /Prev that is written as a fraction.
    if (section.hasAmbiguousTrailer || isFraction(section.trailer.get('Prev')))
      return finding('trailer_ambiguous');
    // Viewers differ on whether a hybrid file's table or its stream wins.
    const rivals = added[i - 1]?.trailer.has('XRefStm') ? added : [];
    for (const number of section.numbers()) {
      const entry = section.entry(number);
      const was = findEntry(old.chain, number);
      if (!entry || entry.type === 'free' || isSameEntry(entry, was)) continue;
      const isContested = rivals.some((rival) => !isSameEntry(entry, rival.entry(number) ?? entry));
      if (isContested && was && was.type !== 'free')
        return finding('object_listed_for_some_viewers', { object: number });
      const flaw = await objectFlaw(old, now, number, entry);
      if (flaw?.code === 'object_ambiguous' && (await hasOnlyHarmlessRepeats(comparison, number)))
        continue;
      if (flaw) return flaw;
    }
  }
  return undefined;
}

function isSameEntry(a: XrefEntry, b: XrefEntry | undefined): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

async function objectFlaw(
  old: PdfFile,
  now: PdfFile,
  number: number,
  entry: XrefEntry,
): Promise<ChangeFinding | undefined> {
  if (entry.type === 'stored') {
    const offset = now.chain.base + entry.offset;
    const text = toLatin1(await now.source.read(offset, 64));
    const [, found, generation] = FIRST_HEADER.exec(text) ?? [];
    if (
      Number(found) !== number ||
      Number(generation) !== entry.generation ||
      entry.generation > MAX_GENERATION
    )
      return finding('object_listed_wrongly', { object: number });
    // Correcting an offset writes nothing.
    if (offset < old.source.size && (await old.stored(number))?.offset === offset) return undefined;
  }
  if (entry.type === 'compressed' && !(await now.isSoundObjectStream(entry.container)))
    return finding('object_listed_wrongly', { object: number });
  const ref = new Ref(number, entry.type === 'stored' ? entry.generation : 0);
  return (await now.isAmbiguous(number)) || isReadDifferently(await now.object(ref))
    ? finding('object_ambiguous', { object: number })
    : undefined;
}

function isReadDifferently(value: PdfValue): boolean {
  // Of an object that is only a reference, MuPDF mostly reads the target, and the others nothing.
  if (value instanceof Ref) return true;
  if (!(value instanceof Stream) || nameOf(value.dict.get('Type')) !== 'ObjStm') return false;
  // PDFium and Poppler find no objects in a stream that gives `4.0` for a count.
  const counts = [value.dict.get('N'), value.dict.get('First')];
  return counts.some(isFraction);
}

/** Some viewers take an object beyond the trailer's /Size for missing. */
async function sizeFlaw(old: PdfFile, now: PdfFile): Promise<ChangeFinding | undefined> {
  const oldSize = (await old.number(old.trailer.get('Size'))) ?? 0;
  const newSize = (await now.number(now.trailer.get('Size'))) ?? 0;
  if (newSize >= oldSize) return undefined;
  for (const section of old.chain.sections) {
    for (const number of section.numbers()) {
      const isLeftOut = number >= newSize && number < oldSize;
      if (isLeftOut && findEntry(now.chain, number)?.type !== 'free')
        return finding('object_not_counted', { object: number });
    }
  }
  return undefined;
}

/** An old object that the new bytes define again where no table points, as a scan would find. */
async function unlistedObject(old: PdfFile, now: PdfFile): Promise<ChangeFinding | undefined> {
  for (let start = old.source.size; start < now.source.size; start += CHUNK) {
    const from = Math.max(old.source.size, start - OVERLAP);
    const text = toLatin1(await now.source.read(from, start - from + CHUNK + OVERLAP));
    for (const match of text.matchAll(ANY_HEADER)) {
      const [, digits, generation] = match;
      const number = Number(digits);
      const offset = from + match.index;
      const was = findEntry(old.chain, number);
      const is = findEntry(now.chain, number);
      if (offset < start || offset >= start + CHUNK || !was || was.type === 'free') continue;
      const listed =
        is?.type === 'stored' && is.generation === Number(generation)
          ? now.chain.base + is.offset
          : -1;
      if (Math.abs(listed - offset) <= 2) continue;
      // Of two definitions in one revision a scan takes the later, if that one starts a line.
      if (listed < offset || !(await startsLine(now, listed)))
        return finding('object_version_unlisted', { object: number });
    }
  }
  return undefined;
}

async function startsLine({ source }: PdfFile, offset: number): Promise<boolean> {
  const previous = toLatin1(await source.read(offset - 1, 1));
  return previous === '\r' || previous === '\n';
}
