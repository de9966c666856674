import { FreeSignError } from '@freesign/crypto';
import type { ObjectStore } from './object-store.ts';
import { Dict, Ref, Stream, type PdfValue } from './objects.ts';

/** Bounds the search. What it then misses, the comparison of the revisions still finds. */
const MAX_VISITED = 500_000;

/**
 * The numbers that a file refers to without having such an object. A reference like that means
 * null, and would start to mean something else if a new object took its number.
 */
export async function findDanglingNumbers(store: ObjectStore): Promise<Set<number>> {
  const dangling = new Set<number>();
  const visited = new Set<number>();
  // The rest of the trailer is not part of the document, and a new revision does not repeat it.
  const pending = ['Root', 'Encrypt'].map((key) => store.trailer.get(key));
  pending.push(await store.resolve(store.trailer.get('Info')).catch(asMissing));
  while (pending.length > 0 && visited.size < MAX_VISITED) {
    const value = pending.pop() ?? null;
    if (!(value instanceof Ref)) {
      for (const part of partsOf(value)) if (typeof part === 'object') pending.push(part);
    } else if (!visited.has(value.number)) {
      visited.add(value.number);
      const target = await store.object(value).catch(asMissing);
      if (target === null) dangling.add(value.number);
      pending.push(target);
    }
  }
  return dangling;
}

/** The values that stand directly in a value. */
export function partsOf(value: PdfValue): Iterable<PdfValue> {
  if (value instanceof Stream) return value.dict.entries.values();
  if (value instanceof Dict) return value.entries.values();
  return Array.isArray(value) ? value : [];
}

/** A damaged object that signing does not need is no reason to refuse a file. */
function asMissing(error: unknown): null {
  if (error instanceof FreeSignError && error.code.startsWith('pdf_')) return null;
  throw error;
}
