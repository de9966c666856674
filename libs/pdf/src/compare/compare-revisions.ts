import { FreeSignError } from '@freesign/crypto';
import { LARGE_SHARE } from '../document/geometry.ts';
import { readSignatures } from '../document/signatures.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { annotationChanges } from './annotation-rule.ts';
import { catalogChanges } from './catalog-rule.ts';
import { finding } from './change-finding.ts';
import { onEachPage } from './change-pages.ts';
import { contentChange, type Change } from './change.ts';
import { fieldChanges } from './field-rule.ts';
import { formChanges } from './form-rule.ts';
import { pageChanges } from './page-rule.ts';
import { referenceChanges } from './reference-rule.ts';
import { Sameness, type Budget } from './sameness.ts';
import { landmarksOf, snapshotOf, type Snapshot } from './snapshot.ts';
import { syntaxChanges } from './syntax-rule.ts';
import { widgetChanges } from './widget-rule.ts';

const RULES = [
  catalogChanges,
  pageChanges,
  annotationChanges,
  formChanges,
  fieldChanges,
  widgetChanges,
  syntaxChanges,
  referenceChanges,
];

/** A signer's revision is asked about twice: for their own original, and as a later change. */
const compared = new WeakMap<Snapshot, { before: Snapshot; changes: Change[] }>();

/** What all the comparisons of one file may spend together. */
export function newBudget(): Budget {
  return { steps: 40_000_000 };
}

/**
 * All that differs between two revisions, starting from the catalog. Whatever no rule explains is
 * a change of content. With `isSigning`, `later` is the revision in which a signer signed
 * `earlier`.
 */
export async function compareRevisions(
  earlier: PdfFile,
  later: PdfFile,
  budget: Budget,
  isSigning = false,
): Promise<Change[]> {
  if (earlier.encryptionFingerprint !== later.encryptionFingerprint)
    return [contentChange(finding('encryption_changed'))];
  const changes: Change[] = [];
  try {
    const before = await snapshotOf(earlier);
    const after = await snapshotOf(later);
    const sameness = new Sameness(earlier, later, landmarksOf(before), budget);
    const isFirstSigning =
      isSigning && (await readSignatures(earlier, [...before.fields.values()])).length === 0;
    const known = compared.get(after);
    if (!isFirstSigning && known?.before === before) return [...known.changes];
    const comparison = { before, after, sameness, isFirstSigning };
    for (const rule of RULES) {
      for await (const change of rule(comparison)) changes.push(...onEachPage(comparison, change));
    }
    if (!isFirstSigning) compared.set(after, { before, changes: [...changes] });
  } catch (error) {
    if (!(error instanceof FreeSignError) || error.code === 'file_changed') throw error;
    const cause = { error: error.code, message: error.message };
    changes.push(contentChange(finding('revision_incomparable', cause)));
  }
  return changes;
}

/** Many small widgets hide a page as well as one large one does, in one revision or in many. */
export function hiddenPages(changes: readonly Change[]): Change[] {
  const sharesByPage = new Map<number, Map<number, number>>();
  for (const { page, area } of changes) {
    if (!page || !area) continue;
    const shares = sharesByPage.get(page) ?? new Map<number, number>();
    shares.set(area.widget, area.share);
    sharesByPage.set(page, shares);
  }
  const hidden: Change[] = [];
  for (const [page, shares] of sharesByPage) {
    const total = [...shares.values()].reduce((sum, share) => sum + share);
    if (total >= LARGE_SHARE) hidden.push(contentChange(finding('page_hidden', { page }), page));
  }
  return hidden;
}
