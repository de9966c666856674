import { toLatin1 } from '@freesign/crypto';
import type { PdfFile } from './pdf-file.ts';

/** Just past the `%%EOF` of each revision in the file's chain, in ascending order. */
export async function revisionEnds({ chain, source }: PdfFile): Promise<number[]> {
  const ends = new Set([chain.end]);
  for (const { span } of chain.sections) {
    const marker = /^\s*(?:endstream\s*endobj\s*)?startxref\s*0*[1-9]\d*\s*%%EOF/.exec(
      toLatin1(await source.read(span[1], 200)),
    );
    if (marker) ends.add(span[1] + marker[0].length);
  }
  return [...ends].sort((a, b) => a - b);
}
