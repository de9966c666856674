import { Ref, type Dict, type PdfValue } from '../syntax/objects.ts';
import type { Comparison } from './comparison.ts';

/** The index from content to tags. It follows from the tags, and holds nothing that is read out. */
const INDEX = ['ParentTree', 'ParentTreeNextKey', 'IDTree'];

/** Acrobat tags a signature that it adds to a tagged file. So the tree may gain elements that stand only for annotations. */
export async function hasOnlyGainedTags({ before, after, sameness }: Comparison): Promise<boolean> {
  const [oldRoot, newRoot] = [
    before.catalog.get('StructTreeRoot'),
    after.catalog.get('StructTreeRoot'),
  ];
  if (await sameness.same(oldRoot, newRoot)) return true;

  const kidsOf = async (file: typeof before.file, element: Dict): Promise<PdfValue[]> => {
    const kids = await file.resolve(element.get('K'));
    return Array.isArray(kids) ? kids : kids === null ? [] : [element.get('K')];
  };
  const standsForAnnotation = async (value: PdfValue, depth = 0): Promise<boolean> => {
    const element = await after.file.dict(value);
    if (!element || element.has('ActualText') || depth > 3) return false;
    const kids = await kidsOf(after.file, element);
    for (const kid of kids)
      if (kids.length > 8 || !(await standsForAnnotation(kid, depth + 1))) return false;
    return !element.has('MCID');
  };
  const seen = new Set<Dict>();
  const pending: [PdfValue, PdfValue][] = [[oldRoot, newRoot]];
  for (const [oldValue, newValue] of pending) {
    const [old, now] = [await before.file.dict(oldValue), await after.file.dict(newValue)];
    if (!old || !now) {
      if (await sameness.same(oldValue, newValue)) continue;
      return false;
    }
    if (seen.has(old)) continue;
    seen.add(old);
    if (
      (
        await sameness.differingKeys(old, now, [
          ...INDEX,
          'K',
          'P',
          ...(old.has('RoleMap') ? [] : ['RoleMap']),
        ])
      ).length
    )
      return false;
    const oldKids = await kidsOf(before.file, old);
    const numbers = new Set(oldKids.map((kid) => kid instanceof Ref && kid.number));
    const kept: PdfValue[] = [];
    const newKids = await kidsOf(after.file, now);
    for (const kid of newKids) {
      const isNew =
        newKids.length > oldKids.length && kid instanceof Ref && !numbers.has(kid.number);
      if (!isNew || !(await standsForAnnotation(kid))) kept.push(kid);
    }
    if (kept.length !== oldKids.length) return false;
    oldKids.forEach((kid, i) => pending.push([kid, kept[i]!]));
  }
  return true;
}
