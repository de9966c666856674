import { readFields, readSignatures, type PdfSignature } from '@freesign/pdf';
import type { RemovedSignature } from './report.ts';
import { readable, type SignedFile } from './signed-file.ts';
import type { Examined } from './verify-signature.ts';

/** Each costs a reading of the whole form. */
const MAX_REVISIONS = 50;
const MAX_LISTED = 100;

/**
 * The signatures that earlier revisions hold, and the file has lost since. None is checked. Only
 * the revisions before the first remaining signature are read: the later ones are compared.
 */
export async function removedSignatures(
  file: SignedFile,
  examined: readonly Examined[],
): Promise<RemovedSignature[]> {
  const limit = Math.min(
    file.pdf.chain.end,
    ...examined.flatMap(({ range }) => range?.gapStart ?? []),
  );
  const known = new Set(examined.map(({ signature }) => signature.byteRange?.join()));
  const removed: RemovedSignature[] = [];
  for (const end of file.revisionEnds.filter((each) => each < limit).slice(-MAX_REVISIONS)) {
    for (const signature of (await readable(signaturesAt(file, end))) ?? []) {
      const [, , gapEnd = 0, rest = 0] = signature.byteRange ?? [];
      const range = signature.byteRange?.join();
      if (known.has(range) || !wasMade(signature)) continue;
      known.add(range);
      removed.push({ field: signature.field.name, signed_length: gapEnd + rest });
    }
  }
  return removed.slice(0, MAX_LISTED);
}

async function signaturesAt(file: SignedFile, length: number): Promise<PdfSignature[]> {
  const version = await file.version(length);
  return version ? readSignatures(version, await readFields(version)) : [];
}

/** Not a placeholder, nor what is left of a signature in a file that was written anew. */
function wasMade({ byteRange, contents }: PdfSignature): boolean {
  if (!byteRange || !contents?.span || !contents.bytes.some(Boolean)) return false;
  return contents.span[0] === byteRange[1] && contents.span[1] === byteRange[2];
}
