// Where pdf.js cannot read the list of attachments, it draws no annotation or field on any page.
import { Ref, type PdfValue } from '../syntax/objects.ts';
import { finding } from './change-finding.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import type { Snapshot } from './snapshot.ts';

/** For a list that differs: where it broke or was mended, each page that has annotations. */
export async function* attachmentListChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after } = comparison;
  const isWhole = await hasWholeList(after);
  // A first signer writes the list anew, to add the receipt.
  if (isWhole && comparison.isFirstSigning) return;
  if (isWhole === (await hasWholeList(before))) return;
  for (const [i, { number }] of after.pages.entries()) {
    if (after.annotations[i]?.length) yield contentChange(finding('attachments_changed'), number);
  }
}

/** Whether no node of the tree is listed twice, and each file has a string for its name. */
async function hasWholeList({ file, catalog }: Snapshot): Promise<boolean> {
  const names = await file.dict(catalog.get('Names'));
  const pending: PdfValue[] = [names?.get('EmbeddedFiles') ?? null];
  const seen = new Set<number>();
  for (const item of pending) {
    if (item instanceof Ref) {
      if (seen.has(item.number)) return false;
      seen.add(item.number);
    }
    const node = await file.dict(item);
    const kids = await file.array(node?.get('Kids'));
    // A kid that is no object of its own could lead back here unseen.
    if (!kids.every((kid) => kid instanceof Ref)) return false;
    for (const kid of kids) pending.push(kid);
    for (const [i, entry] of (await file.array(node?.get('Names'))).entries()) {
      if (i % 2 === 0 && !(await file.string(entry))) return false;
    }
  }
  return true;
}
