import { toHex } from '@freesign/crypto';
import { compareRevisions, hiddenPages, type Change, type PdfFile } from '@freesign/pdf';
import type { SignedRange } from './byte-range.ts';
import { check, type Check } from './report.ts';
import type { SignedFile } from './signed-file.ts';

export interface Original {
  check: Check;
  version?: PdfFile;
  /** What the signer's revision did to it. */
  changes: Change[];
}

/**
 * The server seals a digest blind, so a signer could agree to one document and have another sealed. This closes that
 * gap: the file must start with the agreed bytes, and the signer's revision must not have changed what they show.
 */
export async function findOriginal(
  file: SignedFile,
  range: SignedRange,
  claimedLength: number | undefined,
  sha256: string,
): Promise<Original> {
  const gapStart = range.signature.byteRange![1]!;
  const candidates =
    claimedLength === undefined
      ? file.revisionEnds.flatMap((end) => [end, end + 1, end + 2])
      : [claimedLength];
  for (const length of candidates.filter(
    (each) => Number.isInteger(each) && each > 0 && each < gapStart,
  )) {
    if (toHex((await file.hasher.upTo('sha256', length)).digest()) !== sha256) continue;
    const version = await file.version(length);
    if (!version)
      return {
        check: check('fail', 'The bytes that the signer agreed to are not a PDF.'),
        changes: [],
      };
    const changes = await compareRevisions(version, range.version, file.budget, true);
    const harm = [...changes, ...hiddenPages(changes)].find(
      ({ kind }) => kind === 'content' || kind === 'annotations',
    );
    const result = harm
      ? check('fail', `What was sealed is not what the signer agreed to. ${harm.description}`)
      : check(
          'ok',
          'The document that they agreed to is the start of this file, and signing did not change what it shows.',
        );
    return { check: result, version, changes };
  }
  return claimedLength === undefined
    ? {
        check: check(
          'warn',
          'The document that the signer agreed to is not the start of this file, so the record cannot be tied to these pages.',
        ),
        changes: [],
      }
    : {
        check: check(
          'fail',
          'Its evidence record is for another document than the one that this file starts with.',
        ),
        changes: [],
      };
}
