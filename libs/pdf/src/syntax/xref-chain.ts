import { FreeSignError, toLatin1 } from '@freesign/crypto';
import type { ByteSource } from '../bytes/source.ts';
import { damaged, LIMITS, pastLimit } from '../limits.ts';
import { numberOf } from './objects.ts';
import { nearestMatch } from './read-at.ts';
import { sectionAt, type XrefEntry, type XrefSection } from './xref-section.ts';

const MAX_ENTRIES = 8_388_608;

/** The cross-reference sections that say where each object of one revision is. */
export interface XrefChain {
  /** Newest first. The hidden stream of a hybrid file follows the table that names it. */
  sections: XrefSection[];
  /**
   * Where offsets count from: the header, unless the file's writer counted the bytes before it too.
   */
  base: number;
  /** Just past the last `%%EOF`. */
  end: number;
  /** False where a section was found near its stated offset rather than at it. */
  isExact: boolean;
}

/** Sections by their offset, so that the revisions of a file read each one once. */
export type SectionCache = Map<number, XrefSection>;

/** The error for a file whose end is missing. */
export const cutShort = (): FreeSignError =>
  new FreeSignError(
    'pdf_truncated',
    'This PDF is cut short: its end is missing. Download or export it again.',
  );

/** Follows /Prev from the file's last `startxref` back to its first section. */
export async function readXrefChain(source: ByteSource, cache: SectionCache): Promise<XrefChain> {
  const header = await findHeader(source);
  const { start, end } = await findLastMarker(source);
  const exactly = async (offset: number): Promise<XrefSection | undefined> => {
    const known = cache.get(offset);
    const section = known && known.span[1] <= source.size ? known : await sectionAt(source, offset);
    if (section) cache.set(offset, section);
    return section;
  };
  const base = header && !(await exactly(header + start)) && (await exactly(start)) ? 0 : header;

  const chain: XrefChain = { sections: [], base, end, isExact: true };
  const seen = new Set<number>();
  let entries = 0;
  const add = async (offset: number): Promise<XrefSection> => {
    let section = await exactly(base + offset);
    if (!section) {
      chain.isExact = false;
      section = await exactly(await findSectionNear(source, base + offset));
    }
    if (!section) throw damaged('its cross-reference table is not where the file says');
    chain.sections.push(section);
    if (chain.sections.length > LIMITS.sections)
      throw pastLimit(`it may have ${LIMITS.sections} revisions`);
    entries += section.entryCount;
    if (entries > MAX_ENTRIES) throw pastLimit(`it may have ${MAX_ENTRIES} objects`);
    return section;
  };
  for (let offset: number | undefined = start; offset;) {
    if (seen.has(offset)) throw damaged('its cross-reference tables form a loop');
    seen.add(offset);
    const { trailer } = await add(offset);
    const hidden = numberOf(trailer.get('XRefStm'));
    if (hidden) await add(hidden);
    offset = numberOf(trailer.get('Prev'));
  }
  return chain;
}

/** The newest row for an object. */
export function findEntry({ sections }: XrefChain, number: number): XrefEntry | undefined {
  for (const [i, section] of sections.entries()) {
    const entry = section.entry(number);
    if (!entry) continue;
    // A hybrid file marks its compressed objects as free in a table, and lists them in that table's
    // stream.
    const mayBeHidden = entry.type === 'free' && section.trailer.has('XRefStm');
    return mayBeHidden ? (sections[i + 1]?.entry(number) ?? entry) : entry;
  }
  return undefined;
}

/** The section that the last `startxref` names, whose trailer is the file's. */
export function newestSection({ sections: [newest] }: XrefChain): XrefSection {
  if (!newest) throw cutShort();
  return newest;
}

async function findHeader(source: ByteSource): Promise<number> {
  if (source.size === 0)
    throw new FreeSignError('pdf_empty', 'This file is empty. Choose the PDF again.');
  const header = toLatin1(await source.read(0, 1029)).indexOf('%PDF-');
  if (header === -1)
    throw new FreeSignError(
      'not_a_pdf',
      'This file is not a PDF. To sign it, export or print it as a PDF first.',
    );
  return header;
}

async function findLastMarker(source: ByteSource): Promise<{ start: number; end: number }> {
  for (const length of [2048, 1024 * 1024]) {
    const from = Math.max(0, source.size - length);
    const tail = toLatin1(await source.read(from, length));
    const marker = [...tail.matchAll(/startxref\s*(\d{1,15})\s*%%EOF/g)].at(-1);
    // A linearized file has an early marker that says 0: if that is the last one, the rest is gone.
    if (marker && Number(marker[1]))
      return { start: Number(marker[1]), end: from + marker.index + marker[0].length };
  }
  throw cutShort();
}

async function findSectionNear(source: ByteSource, offset: number): Promise<number> {
  const sectionStart =
    /(?<![a-z])xref\s|(?<!\d)\d{1,10}\s+0\s+obj(?=(?:(?!endobj)[^]){0,1000}?\/XRef\b)/g;
  return (await nearestMatch(source, offset, sectionStart)) ?? offset;
}
