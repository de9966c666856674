// By the standard a reference to nothing means null. Viewers have been seen to lose pages over one.
import { partsOf } from '../syntax/dangling-references.ts';
import { Ref, type PdfValue } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { findEntry, newestSection } from '../syntax/xref-chain.ts';
import { finding } from './change-finding.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';

/** What following every reference of a file is charged, for each object. */
const BYTES_PER_OBJECT = 64;

/** The first reference that a revision breaks in a way that can show on any page. */
export async function* referenceChanges(comparison: Comparison): AsyncGenerator<Change> {
  const [old, now] = [comparison.before.file, comparison.after.file];
  const known = new Set(old.chain.sections.map(({ span }) => span[0]));
  for (const section of now.chain.sections.filter(({ span }) => !known.has(span[0]))) {
    for (const number of section.numbers()) {
      const object = await brokenBy(comparison, number);
      if (object === undefined) continue;
      yield contentChange(finding('object_missing', { object }));
      return;
    }
  }
}

/** The number that leads nowhere since the revision wrote, or freed, this object. */
async function brokenBy(comparison: Comparison, number: number): Promise<number | undefined> {
  const [old, now] = [comparison.before.file, comparison.after.file];
  const [was, is] = [refTo(old, number), refTo(now, number)];
  if (!is) {
    const mayShow = was && newestSection(now.chain).kind === 'table' && hasPackedObjects(now);
    return mayShow && (await danglingIn(comparison, now)).has(number) ? number : undefined;
  }
  const isRewritten =
    JSON.stringify(findEntry(old.chain, number)) !== JSON.stringify(findEntry(now.chain, number));
  if (!isRewritten) return undefined;
  for (const ref of refsIn(await now.object(is))) {
    // The signer saw what a reference that was broken already does.
    if (isHarmful(now, ref) && !(await danglingIn(comparison, old)).has(ref.number))
      return ref.number;
  }
  return undefined;
}

/**
 * At a wrong generation pdf.js can drop the annotations of all pages. At a missing object Poppler
 * rebuilds the file from a scan, which finds nothing that is packed in an object stream.
 */
function isHarmful(file: PdfFile, { number, generation }: Ref): boolean {
  const listed = refTo(file, number);
  return listed ? listed.generation !== generation : hasPackedObjects(file);
}

function refTo({ chain }: PdfFile, number: number): Ref | undefined {
  const entry = findEntry(chain, number);
  if (!entry || entry.type === 'free') return undefined;
  return new Ref(number, entry.type === 'stored' ? entry.generation : 0);
}

/** Only a cross-reference stream can list one. */
function hasPackedObjects({ chain }: PdfFile): boolean {
  return chain.sections.some(({ kind }) => kind === 'stream');
}

function* refsIn(value: PdfValue): Generator<Ref> {
  if (value instanceof Ref) yield value;
  for (const part of partsOf(value)) if (typeof part === 'object') yield* refsIn(part);
}

const searched = new WeakSet<PdfFile>();

function danglingIn({ sameness }: Comparison, file: PdfFile): Promise<ReadonlySet<number>> {
  if (!searched.has(file)) {
    const count = file.chain.sections.reduce((sum, { entryCount }) => sum + entryCount, 0);
    sameness.spendOnBytes(count * BYTES_PER_OBJECT);
    searched.add(file);
  }
  return file.danglingNumbers();
}
