import { concat, type SignedContent } from '@freesign/crypto';
import { readFields, readSignatures, type PdfFile, type PdfSignature } from '@freesign/pdf';
import { readable, type SignedFile } from './signed-file.ts';

export interface SignedRange {
  end: number;
  /** The revision that was signed. */
  version: PdfFile;
  /** The signature as that revision has it, which is what its signer vouched for. */
  signature: PdfSignature;
  content: SignedContent;
}

/** Only a signature without signed attributes needs the bytes themselves. */
const MAX_HELD_BYTES = 64 * 2 ** 20;

/** The range, if it is a whole revision but for exactly the signature's own /Contents. Otherwise, what is wrong with it. */
export async function signedRangeOf(
  file: SignedFile,
  { byteRange, contents, field }: PdfSignature,
): Promise<SignedRange | string> {
  const [start, gapStart, gapEnd, rest] = (byteRange ?? []) as [number, number, number, number];
  if (start !== 0 || !byteRange!.every((value) => Number.isSafeInteger(value) && value >= 0))
    return 'Its byte range does not start at the start of the file.';
  const isAtGap = (span: readonly number[] | undefined): boolean =>
    span?.[0] === gapStart && span[1] === gapEnd;
  if (!isAtGap(contents?.span))
    return 'Its byte range leaves out other bytes than the signature itself. The file was changed, or saved again by another program.';
  const end = gapEnd + rest;
  if (end > file.size) return 'Its byte range runs past the end of the file: bytes are missing.';

  const version = await file.version(end);
  const signatures =
    version &&
    version.chain.end > gapEnd &&
    (await readable(readFields(version).then((fields) => readSignatures(version, fields))));
  const signature = (signatures || []).find(
    (own) => isAtGap(own.contents?.span) && own.field.name === field.name,
  );
  if (
    !version ||
    !signature ||
    signature.byteRange?.join() !== byteRange!.join() ||
    /obj|xref/.test(await version.trailingText())
  ) {
    return 'Its byte range does not end with the revision that holds the signature.';
  }
  const { source } = file.pdf;
  const content: SignedContent = {
    digest: (hash) => file.hasher.around(hash, [gapStart, gapEnd], end),
    bytes: async () =>
      end > MAX_HELD_BYTES
        ? undefined
        : concat([await source.read(0, gapStart), await source.read(gapEnd, rest)]),
  };
  return { end, version, signature, content };
}
