import { compareRevisions, hiddenPages, type Change, type PdfFile } from '@freesign/pdf';
import type { SignedRange } from './byte-range.ts';
import { check, type CodedCheck } from './coded-report.ts';
import { finding } from './findings/finding.ts';
import type { SignedFile } from './signed-file.ts';

/** The document that a signer agreed to, as the signed file holds it. */
export interface Original {
  check: CodedCheck;
  version?: PdfFile;
  /** What the signer's revision did to it. */
  changes: Change[];
}

/**
 * The server seals a digest blind, so a signer could agree to one document and have another sealed.
 * This closes that gap: the file must start with the agreed bytes, and the signer's revision must
 * not have changed what they show.
 */
export async function findOriginal(
  file: SignedFile,
  range: SignedRange,
  claimedLength: number | undefined,
  sha256: string,
): Promise<Original> {
  // Without a claimed length, the original may end with a line end of up to two bytes.
  const candidates =
    claimedLength === undefined
      ? file.revisionEnds.flatMap((end) => [end, end + 1, end + 2])
      : [claimedLength];
  for (const length of candidates) {
    const isPossible = Number.isInteger(length) && length > 0 && length < range.gapStart;
    if (isPossible && (await file.sha256UpTo(length)) === sha256)
      return compareWithSigned(file, range, length);
  }
  if (claimedLength === undefined)
    return { check: check('warn', 'original_not_found'), changes: [] };
  return { check: check('fail', 'evidence_for_other_document'), changes: [] };
}

/** The first thing that a signer's own revision did, and may not do. */
export function harmToOriginal(changes: readonly Change[]): Change | undefined {
  return [...changes, ...hiddenPages(changes)].find(
    ({ kind }) => kind === 'content' || kind === 'annotations',
  );
}

async function compareWithSigned(
  file: SignedFile,
  range: SignedRange,
  length: number,
): Promise<Original> {
  const version = await file.version(length);
  if (!version) return { check: check('fail', 'original_not_pdf'), changes: [] };
  const changes = await compareRevisions(version, range.version, file.budget, true);
  const harm = harmToOriginal(changes);
  const result = harm
    ? check('fail', finding('original_changed', { cause: harm.finding }))
    : check('ok', 'original_unchanged');
  return { check: result, version, changes };
}
