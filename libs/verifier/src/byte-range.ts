import { concat, type SignedContent } from '@freesign/crypto';
import { readFields, readSignatures, type PdfFile, type PdfSignature } from '@freesign/pdf';
import { finding, type Finding } from './findings/finding.ts';
import { readable, type VersionedFile } from './signed-file.ts';

/** The part of a file that one signature covers. */
export interface SignedRange {
  /** Where the signature's own /Contents starts, which is all that it leaves out. */
  gapStart: number;
  end: number;
  /** The revision that was signed. */
  version: PdfFile;
  /** The signature as that revision has it, which is what its signer vouched for. */
  signature: PdfSignature;
  /** The bytes of its /Contents. */
  value: Uint8Array;
  content: SignedContent;
}

type ByteRange = [start: number, gapStart: number, gapEnd: number, rest: number];

/** Only a signature without signed attributes needs the bytes themselves. */
const MAX_HELD_BYTES = 64 * 2 ** 20;

/**
 * The range, if it is a whole revision but for exactly the signature's own /Contents. Otherwise,
 * what is wrong with it.
 */
export async function signedRangeOf(
  file: VersionedFile,
  { byteRange = [], contents, field }: PdfSignature,
): Promise<SignedRange | Finding> {
  if (!isRangeFromStart(byteRange)) return finding('range_starts_late');
  const [, gapStart, gapEnd, rest] = byteRange;
  const isAtGap = (span: readonly number[] | undefined): boolean =>
    span?.[0] === gapStart && span[1] === gapEnd;
  if (!isAtGap(contents?.span)) return finding('range_gap_wrong');
  const end = gapEnd + rest;
  if (end > file.size) return finding('range_past_end');

  const version = await file.version(end);
  if (!version || version.chain.end <= gapEnd) return finding('range_ends_elsewhere');
  const signatures = await readable(signaturesOf(version));
  const signature = signatures?.find(
    (own) => isAtGap(own.contents?.span) && own.field.name === field.name,
  );
  if (!signature?.contents || signature.byteRange?.join() !== byteRange.join())
    return finding('range_ends_elsewhere');
  // An object or a table after the last %%EOF means that the range ends inside a later revision.
  if (/obj|xref/.test(await version.trailingText())) return finding('range_ends_elsewhere');
  const content = contentOf(file, byteRange);
  return { gapStart, end, version, signature, value: signature.contents.bytes, content };
}

function isRangeFromStart(numbers: number[]): numbers is ByteRange {
  const areOffsets = numbers.every((value) => Number.isSafeInteger(value) && value >= 0);
  return numbers.length >= 4 && numbers[0] === 0 && areOffsets;
}

async function signaturesOf(version: PdfFile): Promise<PdfSignature[]> {
  return readSignatures(version, await readFields(version));
}

function contentOf(file: VersionedFile, [, gapStart, gapEnd, rest]: ByteRange): SignedContent {
  const { source } = file.pdf;
  const end = gapEnd + rest;
  return {
    digest: (hash) => file.hasher.around(hash, [gapStart, gapEnd], end),
    async bytes() {
      if (end > MAX_HELD_BYTES) return undefined;
      return concat([await source.read(0, gapStart), await source.read(gapEnd, rest)]);
    },
  };
}
