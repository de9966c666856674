// Judges a signature before it is made, by the rules that will judge it afterwards.
import {
  compareRevisions,
  hiddenPages,
  readFields,
  readSignatures,
  type PdfFile,
  type PdfSignature,
} from '@freesign/pdf';
import { signedRangeOf, type SignedRange } from './byte-range.ts';
import { finding, type Finding } from './findings/finding.ts';
import { laterChanges, stepsAfter, strictestLevel, type Step } from './later-changes.ts';
import { harmToOriginal } from './original.ts';
import { VersionedFile } from './signed-file.ts';

/**
 * Why the newest signature of a file would not be valid, or would spoil an earlier one, whatever
 * seal it gets. What was wrong with the first `originalLength` bytes already is not its fault.
 */
export async function objectionToSigning(
  pdf: PdfFile,
  originalLength: number,
): Promise<Finding | undefined> {
  const file = await VersionedFile.of(pdf);
  const signatures = await readSignatures(pdf, await readFields(pdf));
  const own = signatures.find(({ contents }) => (contents?.span?.[0] ?? 0) >= originalLength);
  if (!own) return finding('signature_missing');
  const range = await signedRangeOf(file, own);
  if ('code' in range) return range;
  const original = await file.version(originalLength);
  if (!original) return finding('original_not_pdf');

  const changes = await compareRevisions(original, range.version, file.budget, true);
  const harm = harmToOriginal(changes);
  if (harm) return harm.finding;
  const ours = [{ from: originalLength, changes }, ...(await stepsAfter(file, [range]))];
  const earlier = signatures.filter((signature) => signature !== own);
  const level = strictestLevel(signatures);
  return (
    forbiddenBy(own, ours, range.end, level) ??
    earlier
      .map((signature) => forbiddenBy(signature, ours, 0, strictestLevel(earlier)))
      .find(Boolean) ??
    (await pageHiddenTogether(original, earlier, ours))
  );
}

function forbiddenBy(
  signature: PdfSignature,
  steps: readonly Step[],
  signedLength: number,
  level: number | undefined,
): Finding | undefined {
  const { changes } = laterChanges(steps, signedLength, signature, level);
  return changes.find(({ allowed }) => !allowed)?.finding;
}

/** All that follows the first signature counts together towards hiding a page. */
async function pageHiddenTogether(
  original: PdfFile,
  earlier: readonly PdfSignature[],
  ours: readonly Step[],
): Promise<Finding | undefined> {
  const added = ours.flatMap(({ changes }) => changes);
  if (earlier.length === 0 || !added.some(({ area }) => area)) return undefined;
  const file = await VersionedFile.of(original);
  const ranges: SignedRange[] = [];
  for (const signature of earlier) {
    const range = await signedRangeOf(file, signature);
    if (!('code' in range)) ranges.push(range);
  }
  const theirs = (await stepsAfter(file, ranges)).flatMap(({ changes }) => changes);
  const hiddenBefore = new Set(hiddenPages(theirs).map(({ page }) => page));
  return hiddenPages([...theirs, ...added]).find(({ page }) => !hiddenBefore.has(page))?.finding;
}
