import { visibleRect } from '../document/fields.ts';
import type { Rect } from '../document/geometry.ts';
import { Dict, Ref, type PdfValue } from '../syntax/objects.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import type { Snapshot } from './snapshot.ts';

/** What a certification means by annotations: comments and markup. Any other kind is content. */
const MARKUP =
  /^(Text|FreeText|Line|Square|Circle|Polygon|PolyLine|Highlight|Underline|Squiggly|StrikeOut|Stamp|Caret|Ink|Popup|FileAttachment|Sound|Link)$/;

const numberOf = (item: PdfValue): number | undefined =>
  item instanceof Ref ? item.number : undefined;

const MAX_SORTED = 2000;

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
  for (const index of others) {
    const other = own && index > at && (await rectAt(index));
    // Neighbours often share their border.
    if (
      other &&
      [0, 1].every((i) => Math.min(own[i + 2]!, other[i + 2]!) - Math.max(own[i]!, other[i]!) > 2)
    )
      return true;
  }
  return false;
}

/** Which annotations each page lists, and those that are not a field's widgets. */
export async function* annotationChanges({
  before,
  after,
  sameness,
}: Comparison): AsyncGenerator<Change> {
  const oldLists = new Map(before.pages.map(({ ref }, i) => [ref.number, before.annotations[i]!]));
  for (const [i, { ref, number: page }] of after.pages.entries()) {
    const [old, now] = [oldLists.get(ref.number) ?? [], after.annotations[i]!];
    if (old.length + now.length === 0) continue;
    const report = async ({ file }: Snapshot, item: PdfValue, verb: string): Promise<Change[]> => {
      const annotation = await file.dict(item);
      const type = (await file.name(annotation?.get('Subtype'))) ?? '';
      if (type === 'Widget') return [contentChange(`A field on page ${page} was ${verb}.`, page)];
      const change: Change = {
        kind: MARKUP.test(type) ? 'annotations' : 'content',
        description: `An annotation (${type}) on page ${page} was ${verb}.`,
        page,
      };
      return annotation ? [change] : [];
    };

    // Those that stay must keep their order, since a later one is drawn over an earlier one.
    const positions = new Map(now.map((item, at) => [numberOf(item), at]));
    const kept = new Set<number>();
    let [last, highest] = [-1, -1];
    for (const item of old) {
      const at =
        item instanceof Ref && positions.has(item.number)
          ? numberOf(now[last + 1] ?? null) === item.number
            ? last + 1
            : positions.get(item.number)!
          : last + 1;
      const isSameObject = item instanceof Ref && numberOf(now[at] ?? null) === item.number;
      const isWidget = isSameObject && before.owners.has(item.number);
      const isSame =
        isWidget ||
        (at < now.length &&
          (await sameness.same(
            await before.file.resolve(item),
            await after.file.resolve(now[at]),
          )));
      if (!isSame && !isSameObject) {
        yield* await report(before, item, 'removed');
        continue;
      }
      if (!isSame)
        yield* [
          ...(await report(before, item, 'changed')),
          ...(await report(after, item, 'changed')),
        ];
      else if (at < last && !isWidget) yield* await report(before, item, 'brought forward');
      // Programs sort widgets into their tab order, which shows only where two overlap.
      else if (at < highest && (await liesUnder(after, now, at, kept)))
        yield* await report(before, item, 'put behind another');
      kept.add((last = at));
      highest = Math.max(highest, at);
    }
    for (const [at, item] of now.entries()) {
      const isNewWidget =
        item instanceof Ref &&
        after.owners.has(item.number) &&
        !before.owners.has(item.number) &&
        !before.listedOn.has(item.number);
      if (!kept.has(at) && !isNewWidget) yield* await report(after, item, 'added');
    }
  }
}
