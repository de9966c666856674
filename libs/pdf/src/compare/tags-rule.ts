import { Dict, Ref, type PdfValue } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import type { Comparison } from './comparison.ts';
import type { Snapshot } from './snapshot.ts';

/** The index from content to tags. It follows from the tags, and holds nothing that is read out. */
const INDEX = ['ParentTree', 'ParentTreeNextKey', 'IDTree'];
const MAX_NEW_DEPTH = 3;
const MAX_NEW_KIDS = 8;

/**
 * Programs tag a signature or a comment that they add to a tagged file. So the tree may gain
 * elements that stand only for annotations, and lose those of annotations that are gone. Where that
 * is all, a bookmark or a link that points to an element has not changed either.
 */
export async function hasOnlyNewAnnotationTags(comparison: Comparison): Promise<boolean> {
  const { before, after, sameness } = comparison;
  const oldRoot = before.catalog.get('StructTreeRoot');
  const newRoot = after.catalog.get('StructTreeRoot');
  if (await sameness.same(oldRoot, newRoot)) return true;

  const seen = new Set<Dict>();
  const judged: number[] = [];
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

    const allKids = await kidsOf(after.file, now);
    const oldKids = await withoutRemoved(comparison, await kidsOf(before.file, old), allKids);
    const kept = await withoutNewAnnotations(after, allKids, oldKids);
    if (kept.length !== oldKids.length) return false;
    oldKids.forEach((kid, i) => pending.push([kid, kept[i] ?? null]));

    const hasSameParent = identityOf(old.get('P')) === identityOf(now.get('P'));
    const isElement = oldValue === oldRoot || (old.has('S') && old.get('P') instanceof Ref);
    const staysInPlace = identityOf(oldValue) === identityOf(newValue) && hasSameParent;
    if (oldValue instanceof Ref && isElement && old.has('K') && staysInPlace)
      judged.push(oldValue.number);
  }
  sameness.addLandmarks(judged);
  return true;
}

async function kidsOf(file: PdfFile, element: Dict): Promise<PdfValue[]> {
  const kids = await file.resolve(element.get('K'));
  if (Array.isArray(kids)) return kids;
  return kids === null ? [] : [element.get('K')];
}

/** A kid is an object of its own, or stands in its parent and names an annotation. */
function identityOf(kid: PdfValue): string | undefined {
  if (kid instanceof Ref) return `${kid.number} ${kid.generation}`;
  const target = kid instanceof Dict ? kid.get('Obj') : null;
  return target instanceof Ref ? `for ${target.number}` : undefined;
}

/** Whether a kid can be told from others, and is none of these. */
function isMissingFrom(kids: PdfValue[]): (kid: PdfValue) => boolean {
  const identities = new Set([undefined, ...kids.map(identityOf)]);
  return (kid) => !identities.has(identityOf(kid));
}

async function withoutNewAnnotations(
  { file, listedOn, owners }: Snapshot,
  kids: PdfValue[],
  oldKids: PdfValue[],
): Promise<PdfValue[]> {
  if (kids.length <= oldKids.length) return kids;
  const isNew = isMissingFrom(oldKids);
  const kept: PdfValue[] = [];
  for (const kid of kids) {
    const targets = isNew(kid) ? await targetsOf(file, kid) : undefined;
    if (!targets?.every((number) => listedOn.has(number) || owners.has(number))) kept.push(kid);
  }
  return kept;
}

/** The rule for annotations reports their removal. */
async function withoutRemoved(
  { before, after }: Comparison,
  oldKids: PdfValue[],
  kids: PdfValue[],
): Promise<PdfValue[]> {
  const isGone = isMissingFrom(kids);
  const wasRemoved = (number: number): boolean =>
    before.listedOn.has(number) && !after.listedOn.has(number);
  const kept: PdfValue[] = [];
  for (const kid of oldKids) {
    const targets = isGone(kid) ? await targetsOf(before.file, kid) : undefined;
    if (!targets?.length || !targets.every(wasRemoved)) kept.push(kid);
  }
  return kept;
}

/** The objects that an element stands for. Undefined where it stands for text too. */
async function targetsOf(file: PdfFile, value: PdfValue, depth = 0): Promise<number[] | undefined> {
  const element = await file.dict(value);
  if (!element || element.has('ActualText') || element.has('MCID') || depth > MAX_NEW_DEPTH)
    return undefined;
  const kids = await kidsOf(file, element);
  if (kids.length > MAX_NEW_KIDS) return undefined;
  const own = element.get('Obj');
  const targets = own instanceof Ref ? [own.number] : [];
  for (const kid of kids) {
    const below = await targetsOf(file, kid, depth + 1);
    if (!below) return undefined;
    targets.push(...below);
  }
  return targets;
}
