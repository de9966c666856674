import {
  CHANGE_KINDS,
  compareRevisions,
  contentChange,
  hiddenPages,
  isLocked,
  type Change,
  type PdfSignature,
} from '@freesign/pdf';
import type { SignedRange } from './byte-range.ts';
import type { CodedChange } from './coded-report.ts';
import { sentenceOf } from './findings/catalogue.ts';
import { distinct, finding, type Finding } from './findings/finding.ts';
import type { SignatureReport } from './report.ts';
import type { VersionedFile } from './signed-file.ts';

/** A change, with what a request in the file says of it. */
export interface JudgedChange extends Change {
  /** A signer filled in a field of their own. */
  isOwn?: boolean;
  /** A new field in which a request waits for a signature. */
  isAwaited?: boolean;
  objection?: Finding;
}

/** What one revision did. */
export interface Step {
  /** The file's length before the step. */
  from: number;
  changes: JudgedChange[];
}

/** All that happened after one signature. */
export interface Later {
  worst: SignatureReport['later_changes'];
  changes: CodedChange[];
  overlays: Finding[];
}

const MAX_LISTED = 100;

/** What a certification allows, by its DocMDP level. */
const ALLOWS = { nothing: 1, filling: 2, annotations: 3 };

/** What each revision after the first signature did to the one before it. */
export async function stepsAfter(
  file: VersionedFile,
  ranges: readonly SignedRange[],
): Promise<Step[]> {
  const [first] = [...ranges].sort((a, b) => a.end - b.end);
  if (!first) return [];
  const lengths = revisionLengths(file, ranges).filter((length) => length > first.end);
  const steps: Step[] = [];
  let before = first.version;
  for (const length of lengths) {
    const after = await file.version(length);
    const changes = after
      ? await compareRevisions(before, after, file.budget)
      : [contentChange({ code: 'revision_unreadable', params: {} })];
    steps.push({ from: before.source.size, changes });
    before = after ?? before;
  }
  return steps;
}

/** Each length at which the file was signed or a revision ended, shortest first. */
function revisionLengths(file: VersionedFile, ranges: readonly SignedRange[]): number[] {
  const fixed = [...ranges.map(({ end }) => end), file.size];
  // A signed length may take in the line end after a revision's %%EOF.
  const between = file.revisionEnds.filter(
    (end) => !fixed.some((length) => length >= end && length <= end + 2),
  );
  return [...new Set([...fixed, ...between.map((end) => file.openedLength(end))])].sort(
    (a, b) => a - b,
  );
}

/** The places where changes may hide something, or draw with no signer. */
export function overlaysOf(changes: readonly Change[]): Finding[] {
  const overlays: Finding[] = [];
  for (const { covers, isUnvouched, page } of changes) {
    if (page === undefined) continue;
    if (covers) overlays.push(finding(`overlay_on_${covers}`, { page }));
    else if (isUnvouched) overlays.push(finding('overlay_unsigned', { page }));
  }
  return distinct(overlays);
}

/** The least that any of these signatures' certifications and locks allows. */
export function strictestLevel(signatures: readonly PdfSignature[]): number | undefined {
  const levels = signatures
    .flatMap(({ certifies, restricts }) => [certifies, restricts])
    .filter((level) => level !== undefined);
  return levels.length ? Math.min(...levels) : undefined;
}

/** Judges the steps after a signature. `level` is the strictest certification in force. */
export function laterChanges(
  steps: readonly Step[],
  signedLength: number,
  signature: PdfSignature,
  level: number | undefined,
): Later {
  const made = steps.filter(({ from }) => from >= signedLength).flatMap(({ changes }) => changes);
  const all: JudgedChange[] = [...made, ...hiddenPages(made)];
  const listed = new Map<string, CodedChange>();
  const signed = new Set(made.filter(isSigning).map(({ field }) => field));
  for (const change of all) {
    const { finding: what, isAwaited } = change;
    const staysEmpty = what.code === 'field_added' && !isAwaited && !signed.has(what.params.field);
    const objection = objectionTo(change, signature, level, staysEmpty) ?? change.objection;
    const found = objection ?? change.finding;
    const allowed = objection === undefined;
    // One field can have a harmless widget and a harmful one, and neither stands for the other.
    const key = JSON.stringify([found, change.page, allowed]);
    const boxes = listed.get(key)?.boxes ?? [];
    if (change.box && boxes.length < MAX_LISTED) boxes.push(change.box);
    listed.set(key, {
      kind: change.kind,
      description: sentenceOf(found),
      finding: found,
      page: change.page ?? null,
      boxes,
      allowed,
    });
  }
  return {
    worst: CHANGE_KINDS.findLast((kind) => all.some((change) => change.kind === kind)) ?? 'none',
    changes: [...listed.values()]
      .sort(byUrgency)
      .slice(0, MAX_LISTED)
      .map((change) => ({ ...change, boxes: distinct(change.boxes) })),
    overlays: overlaysOf(all),
  };
}

function isSigning({ finding: { code } }: Change): boolean {
  return code === 'signature_added' || code === 'document_timestamp_added';
}

/** Why a signature does not allow a change, if it does not. Changed content needs no reason. */
function objectionTo(
  { kind, field, subfields = [], isNewVisibleField, finding: change }: Change,
  { locks }: PdfSignature,
  level: number | undefined,
  staysEmpty: boolean,
): Finding | undefined {
  if (kind === 'ltv') return undefined;
  if (kind === 'content') return change;
  const isMoreThanFilling = kind === 'annotations' || isNewVisibleField || staysEmpty;
  if (level === ALLOWS.nothing || (level === ALLOWS.filling && isMoreThanFilling))
    return finding('forbidden_by_certification', { change });
  if (kind === 'annotations')
    return level === ALLOWS.annotations ? undefined : finding('forbidden_annotation', { change });
  const isFieldLocked =
    field &&
    locks.some(
      (lock) => field === true || [field, ...subfields].some((name) => isLocked(lock, name)),
    );
  return isFieldLocked ? finding('forbidden_by_lock', { change }) : undefined;
}

/** What is not allowed comes first, and then what has a page to look at. */
function byUrgency(a: CodedChange, b: CodedChange): number {
  return Number(a.allowed) - Number(b.allowed) || Number(!a.page) - Number(!b.page);
}
