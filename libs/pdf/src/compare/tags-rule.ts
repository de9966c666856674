import { Ref, type Dict, type PdfValue } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import type { Comparison } from './comparison.ts';

/** The index from content to tags. It follows from the tags, and holds nothing that is read out. */
const INDEX = ['ParentTree', 'ParentTreeNextKey', 'IDTree'];
const MAX_NEW_DEPTH = 3;
const MAX_NEW_KIDS = 8;

/**
 * Acrobat tags a signature that it adds to a tagged file. So the tree may gain elements that stand
 * only for annotations.
 */
export async function hasOnlyGainedTags({ before, after, sameness }: Comparison): Promise<boolean> {
  const oldRoot = before.catalog.get('StructTreeRoot');
  const newRoot = after.catalog.get('StructTreeRoot');
  if (await sameness.same(oldRoot, newRoot)) return true;

  const seen = new Set<Dict>();
  const pending: [PdfValue, PdfValue][] = [[oldRoot, newRoot]];
  for (const [oldValue, newValue] of pending) {
    const old = await before.file.dict(oldValue);
    const now = await after.file.dict(newValue);
    if (!old || !now) {
      if (await sameness.same(oldValue, newValue)) continue;
      return false;
    }
    if (seen.has(old)) continue;
    seen.add(old);

    const ignored = [...INDEX, 'K', 'P'];
    if (!old.has('RoleMap')) ignored.push('RoleMap');
    const differing = await sameness.differingKeys(old, now, ignored);
    if (differing.length) return false;

    const oldKids = await kidsOf(before.file, old);
    const kept = await withoutNewAnnotations(after.file, await kidsOf(after.file, now), oldKids);
    if (kept.length !== oldKids.length) return false;
    oldKids.forEach((kid, i) => pending.push([kid, kept[i] ?? null]));
  }
  return true;
}

async function kidsOf(file: PdfFile, element: Dict): Promise<PdfValue[]> {
  const kids = await file.resolve(element.get('K'));
  if (Array.isArray(kids)) return kids;
  return kids === null ? [] : [element.get('K')];
}

async function withoutNewAnnotations(
  file: PdfFile,
  kids: PdfValue[],
  oldKids: PdfValue[],
): Promise<PdfValue[]> {
  if (kids.length <= oldKids.length) return kids;
  const oldNumbers = new Set(oldKids.filter((kid) => kid instanceof Ref).map((kid) => kid.number));
  const kept: PdfValue[] = [];
  for (const kid of kids) {
    const isNew = kid instanceof Ref && !oldNumbers.has(kid.number);
    if (!isNew || !(await standsForAnnotation(file, kid))) kept.push(kid);
  }
  return kept;
}

async function standsForAnnotation(file: PdfFile, value: PdfValue, depth = 0): Promise<boolean> {
  const element = await file.dict(value);
  if (!element || element.has('ActualText') || depth > MAX_NEW_DEPTH) return false;
  const kids = await kidsOf(file, element);
  if (kids.length > MAX_NEW_KIDS) return false;
  for (const kid of kids) {
    if (!(await standsForAnnotation(file, kid, depth + 1))) return false;
  }
  return !element.has('MCID');
}
