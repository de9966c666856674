import { finding, type ChangeFinding, type PageCode } from './change-finding.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';

const ENTRY_CODES = new Map<string, PageCode>([
  ['Contents', 'page_content_changed'],
  ['Resources', 'page_resource_changed'],
  ['MediaBox', 'page_size_changed'],
  ['CropBox', 'page_visible_area_changed'],
  ['Rotate', 'page_rotation_changed'],
]);

/**
 * /Annots has a rule of its own. /Tabs is the order in which the Tab key visits fields, and
 * /StructParents an index into the tags.
 */
const IGNORED = ['Annots', 'Tabs', 'StructParents'];

/** By these a viewer can take a page for a branch of the tree, and so lose the pages after it. */
const TREE_KEYS = ['Type', 'Kids', 'Count'];

/** Which pages there are, their order, and each page's own entries. */
export async function* pageChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after, sameness, isFirstSigning } = comparison;
  const old = new Set(before.pages.map(({ ref }) => ref.number));
  const now = new Map(after.pages.map((page) => [page.ref.number, page]));
  const removed = before.pages.filter(({ ref }) => !now.has(ref.number));
  const gained = after.pages.filter(({ ref }) => !old.has(ref.number));
  const hasCertificate = isFirstSigning && gained.length === 1 && gained[0] === after.pages.at(-1);
  const added = hasCertificate ? [] : gained;
  for (const { number: page } of removed)
    yield contentChange(finding('page_removed', { page }), page);
  for (const { number: page } of added) yield contentChange(finding('page_added', { page }), page);

  let mayBranch = false;
  for (const { ref, dict, number: page } of before.pages) {
    const kept = now.get(ref.number);
    if (!kept) continue;
    const keys = await sameness.differingKeys(dict, kept.dict, IGNORED);
    mayBranch ||= keys.some((each) => TREE_KEYS.includes(each));
    // PDFium goes by the key alone, even where its value is null.
    mayBranch ||= dict.entries.has('Kids') !== kept.dict.entries.has('Kids');
    const [key] = keys;
    if (key) yield contentChange(entryChanged(key, page), page);
  }
  if (removed.length || added.length) return;
  if (mayBranch || !(await hasSameTree(comparison, hasCertificate)))
    yield contentChange(finding('page_tree_changed'));
}

function entryChanged(key: string, page: number): ChangeFinding {
  const code = ENTRY_CODES.get(key);
  return code ? finding(code, { page }) : finding('page_entry_changed', { key, page });
}

/** Viewers find a page by the counts in the tree, so those must stay too. */
async function hasSameTree(
  { before, after, sameness }: Comparison,
  hasCertificate: boolean,
): Promise<boolean> {
  if (before.branches.length !== after.branches.length) return false;
  for (const [i, { dict, ref }] of before.branches.entries()) {
    const branch = after.branches[i];
    if (branch?.ref.number !== ref.number) return false;
    let now = branch.dict;
    if (hasCertificate && i === 0) {
      // The certificate's page is excused, so the root is compared as it would be without it.
      const kids = await after.file.array(now.get('Kids'));
      const count = await after.file.number(now.get('Count'));
      now = now.with({ Kids: kids.slice(0, -1), Count: (count ?? 0) - 1 });
    }
    // /ITXT is iText's version stamp.
    const differing = await sameness.differingKeys(dict, now, ['ITXT']);
    if (differing.length) return false;
  }
  return true;
}
