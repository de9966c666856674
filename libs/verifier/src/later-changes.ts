import {
  CHANGE_KINDS,
  compareRevisions,
  contentChange,
  hiddenPages,
  isLocked,
  type Change,
  type PdfSignature,
} from '@freesign/pdf';
import type { LaterChange, SignatureReport } from './report.ts';
import type { SignedFile } from './signed-file.ts';

export interface Step {
  /** The file's length before the step. */
  from: number;
  changes: Change[];
}

const MAX_LISTED = 100;

/** What each revision after the first signature did to the one before it. */
export async function stepsAfter(
  file: SignedFile,
  signedLengths: readonly number[],
): Promise<Step[]> {
  const fixed = [...signedLengths, file.size];
  // A signed length may take in the line end after a revision's %%EOF.
  const between = file.revisionEnds.filter(
    (end) => !fixed.some((length) => length >= end && length <= end + 2),
  );
  const lengths = [...new Set([...fixed, ...between])]
    .filter((length) => length >= Math.min(...fixed))
    .sort((a, b) => a - b);
  const steps: Step[] = [];
  let before = (await file.version(lengths[0]!))!;
  for (const length of lengths.slice(1)) {
    const after = await file.version(length);
    const changes = after
      ? await compareRevisions(before, after, file.budget)
      : [contentChange('A revision cannot be read.')];
    steps.push({ from: before.source.size, changes });
    before = after ?? before;
  }
  return steps;
}

export const overlaysOf = (changes: readonly Change[]): string[] => [
  ...new Set(
    changes.flatMap(({ covers, isUnvouched, page }) => {
      if (covers) return `A field or signature lies over ${covers} on page ${page}.`;
      return isUnvouched ? `A field that nobody signed draws something on page ${page}.` : [];
    }),
  ),
];

/** Why a signature does not allow a change, if it does not. `level` is the strictest certification in force. */
function objectionTo(
  { kind, field, isNewVisibleField }: Change,
  { locks }: PdfSignature,
  level: number | undefined,
): string | undefined {
  if (kind === 'content' || kind === 'ltv') return kind === 'content' ? '' : undefined;
  if (level === 1 || (level === 2 && (kind === 'annotations' || isNewVisibleField)))
    return ' The certification forbids that.';
  if (kind === 'annotations') return level === 3 ? undefined : ' An annotation can cover text.';
  return field && locks.some((lock) => field === true || isLocked(lock, field))
    ? ' This signature had locked it.'
    : undefined;
}

export function laterChanges(
  steps: readonly Step[],
  signedLength: number,
  signature: PdfSignature,
  level: number | undefined,
): Pick<SignatureReport, 'later_changes' | 'changes' | 'overlays'> {
  const made = steps.filter(({ from }) => from >= signedLength).flatMap(({ changes }) => changes);
  const all = [...made, ...hiddenPages(made)];
  const listed = new Map<string, LaterChange>();
  for (const change of all) {
    const objection = objectionTo(change, signature, level);
    const description = change.description + (objection ?? '');
    listed.set(`${description} ${change.page}`, {
      kind: change.kind,
      description,
      page: change.page ?? null,
      allowed: objection === undefined,
    });
  }
  return {
    later_changes:
      CHANGE_KINDS.findLast((kind) => all.some((change) => change.kind === kind)) ?? 'none',
    changes: [...listed.values()]
      .sort((a, b) => Number(a.allowed) - Number(b.allowed) || Number(!a.page) - Number(!b.page))
      .slice(0, MAX_LISTED),
    overlays: overlaysOf(all),
  };
}
