import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';

const NAMES: Record<string, string> = {
  Contents: 'The content',
  Resources: 'A font, image or other resource',
  MediaBox: 'The size',
  CropBox: 'The visible area',
  Rotate: 'The rotation',
};

export async function* pageChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after, sameness, isFirstSigning } = comparison;
  const [old, now] = [before, after].map(
    ({ pages }) => new Map(pages.map((page) => [page.ref.number, page])),
  );
  const removed = before.pages.filter(({ ref }) => !now!.has(ref.number));
  const added = after.pages.filter(({ ref }) => !old!.has(ref.number));
  const hasCertificate = isFirstSigning && added.length === 1 && added[0] === after.pages.at(-1);
  for (const { number } of removed) yield contentChange(`Page ${number} was removed.`, number);
  for (const { number } of hasCertificate ? [] : added)
    yield contentChange(`Page ${number} was added.`, number);

  for (const page of before.pages) {
    const kept = now!.get(page.ref.number);
    // /Tabs is the order in which the Tab key visits fields, and /StructParents an index into the tags.
    const [key] = kept
      ? await sameness.differingKeys(page.dict, kept.dict, ['Annots', 'Tabs', 'StructParents'])
      : [];
    if (key)
      yield contentChange(
        `${NAMES[key] ?? `The /${key} entry`} of page ${page.number} was changed.`,
        page.number,
      );
  }
  if (removed.length || (added.length && !hasCertificate)) return;
  if (!(await hasSameTree(comparison, hasCertificate)))
    yield contentChange('The order or the count of the pages was changed.');
}

/** Viewers find a page by the counts in the tree, so those must stay too. /ITXT is iText's version stamp. */
async function hasSameTree(
  { before, after, sameness }: Comparison,
  hasCertificate: boolean,
): Promise<boolean> {
  if (before.branches.length !== after.branches.length) return false;
  for (const [i, { dict, ref }] of before.branches.entries()) {
    let now = after.branches[i]!.dict;
    if (hasCertificate && i === 0) {
      const [kids, count] = [
        await after.file.array(now.get('Kids')),
        await after.file.number(now.get('Count')),
      ];
      now = now.with({ Kids: kids.slice(0, -1), Count: (count ?? 0) - 1 });
    }
    if (
      after.branches[i]!.ref.number !== ref.number ||
      (await sameness.differingKeys(dict, now, ['ITXT'])).length
    )
      return false;
  }
  return true;
}
