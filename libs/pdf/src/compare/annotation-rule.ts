import { visibleRect } from '../document/fields.ts';
import { boxOfRect, type Rect } from '../document/geometry.ts';
import { geometryOf } from '../document/pages.ts';
import { Dict, Ref, type PdfValue } from '../syntax/objects.ts';
import { finding, type AnnotationEdit } from './change-finding.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import { isBeingSigned } from './field-rule.ts';
import type { Snapshot } from './snapshot.ts';

/** What a certification means by annotations: comments and markup. Any other kind is content. */
const MARKUP = new Set([
  'Text',
  'FreeText',
  'Line',
  'Square',
  'Circle',
  'Polygon',
  'PolyLine',
  'Highlight',
  'Underline',
  'Squiggly',
  'StrikeOut',
  'Stamp',
  'Caret',
  'Ink',
  'Popup',
  'FileAttachment',
  'Sound',
  'Link',
]);

/** Looking for overlaps is quadratic, so in a longer list any reordering counts as one. */
const MAX_SORTED = 2000;
/** Neighbours often share their border. Up to so many points are not an overlap. */
const BORDER = 2;

/** Which annotations each page lists, and those that are not a field's widgets. */
export async function* annotationChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after } = comparison;
  const oldLists = new Map(before.pages.map(({ ref }, i) => [ref.number, before.annotations[i]]));
  for (const [i, { ref, number }] of after.pages.entries()) {
    const old = oldLists.get(ref.number) ?? [];
    const now = after.annotations[i] ?? [];
    if (old.length + now.length > 0) yield* listChanges(comparison, number, old, now);
  }
}

/** Those that stay must keep their order, since a later one is drawn over an earlier one. */
async function* listChanges(
  comparison: Comparison,
  page: number,
  old: PdfValue[],
  now: PdfValue[],
): AsyncGenerator<Change> {
  const { before, after } = comparison;
  const positions = new Map(now.map((item, at) => [objectNumberOf(item), at]));
  const kept = new Set<number>();
  let last = -1;
  let highest = -1;
  for (const item of old) {
    const isOutOfTurn = item instanceof Ref && objectNumberOf(now[last + 1]) !== item.number;
    const movedTo = isOutOfTurn ? positions.get(item.number) : undefined;
    const at = movedTo ?? last + 1;
    const isSameObject = item instanceof Ref && objectNumberOf(now[at]) === item.number;
    const isWidget = item instanceof Ref && before.owners.has(item.number);
    // A copy of a widget belongs to no field, and Poppler draws it without the field's value.
    const isSame = isWidget ? isSameObject : await isSameAnnotation(comparison, item, now[at]);
    if (!isSame && !isSameObject) {
      yield* report(before, item, page, 'removed');
      continue;
    }
    if (!isSame) {
      yield* report(before, item, page, 'changed');
      yield* report(after, item, page, 'changed');
    } else if (at < last && !isWidget) {
      yield* report(before, item, page, 'brought_forward');
    } else if (at < highest && (await liesUnder(after, now, at, kept))) {
      // Programs sort widgets into their tab order, which shows only where two overlap.
      yield* report(before, item, page, 'put_behind');
    }
    kept.add(at);
    last = at;
    highest = Math.max(highest, at);
  }
  for (const [at, item] of now.entries()) {
    if (kept.has(at) || isNewWidget(comparison, item)) continue;
    if (!(await isListedForSigning(comparison, page, now, at)))
      yield* report(after, item, page, 'added');
  }
}

/**
 * PDFBox lists a field's widget when it signs it, whether or not the page did already. The rule for
 * fields judges one that no page listed. A second listing must not bring it in front of another.
 */
async function isListedForSigning(
  comparison: Comparison,
  page: number,
  list: PdfValue[],
  at: number,
): Promise<boolean> {
  const { before, after } = comparison;
  const number = objectNumberOf(list[at]);
  if (number === undefined || !(await isBeingSigned(comparison, number))) return false;
  const pages = before.listedOn.get(number);
  if (!pages) return true;
  const listings = list.filter((item) => objectNumberOf(item) === number);
  if (listings.length > pages.length + 1 || !pages.some((each) => each.number === page))
    return false;
  const first = list.findIndex((item) => objectNumberOf(item) === number);
  const passed = [...list.keys()].filter((i) => i < at && objectNumberOf(list[i]) !== number);
  return !(await liesUnder(after, list, first, new Set(passed)));
}

function objectNumberOf(item: PdfValue | undefined): number | undefined {
  return item instanceof Ref ? item.number : undefined;
}

async function isSameAnnotation(
  { before, after, sameness }: Comparison,
  old: PdfValue,
  now: PdfValue | undefined,
): Promise<boolean> {
  if (now === undefined) return false;
  return sameness.same(await before.file.resolve(old), await after.file.resolve(now));
}

/** The rule for fields judges these. */
function isNewWidget({ before, after }: Comparison, item: PdfValue): boolean {
  return (
    item instanceof Ref &&
    after.owners.has(item.number) &&
    !before.owners.has(item.number) &&
    !before.listedOn.has(item.number)
  );
}

async function* report(
  { file, pages }: Snapshot,
  item: PdfValue,
  page: number,
  edit: AnnotationEdit,
): AsyncGenerator<Change> {
  // MuPDF draws a stream in the list as if it were its dictionary.
  const annotation = (await file.dict(item)) ?? (await file.stream(item))?.dict;
  if (!annotation) return;
  const subtype = (await file.name(annotation.get('Subtype'))) ?? '';
  const rect = await visibleRect(file, annotation);
  const shownOn = pages[page - 1];
  const box = rect && shownOn && boxOfRect(await geometryOf(file, shownOn), rect);
  if (subtype === 'Widget') {
    yield { ...contentChange(finding(`widget_${edit}`, { page }), page), box };
  } else {
    const kind = MARKUP.has(subtype) ? 'annotations' : 'content';
    yield { kind, finding: finding(`annotation_${edit}`, { subtype, page }), page, box };
  }
}

/** Whether one of `others` is drawn after the annotation at `at`, and over it. */
async function liesUnder(
  { file }: Snapshot,
  list: PdfValue[],
  at: number,
  others: Set<number>,
): Promise<boolean> {
  if (list.length > MAX_SORTED) return true;
  const rectAt = async (index: number): Promise<Rect | undefined> =>
    visibleRect(file, (await file.dict(list[index])) ?? new Dict());
  const own = await rectAt(at);
  if (!own) return false;
  for (const index of others) {
    if (index <= at) continue;
    const other = await rectAt(index);
    if (other && overlaps(own, other)) return true;
  }
  return false;
}

function overlaps(a: Rect, b: Rect): boolean {
  const width = Math.min(a[2], b[2]) - Math.max(a[0], b[0]);
  const height = Math.min(a[3], b[3]) - Math.max(a[1], b[1]);
  return width > BORDER && height > BORDER;
}
