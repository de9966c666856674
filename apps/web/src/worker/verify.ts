import type { BlockHeader } from '@freesign/crypto';
import { blobSource, readBlockHeader, readCertificateFile, verifyPdf, type PdfReport } from '@freesign/verifier';

/** What the user gives beside the PDF. Files are read here, so that the page need not load their parsers. */
export interface Extras {
  certificateFiles: Uint8Array[];
  headerFiles: Uint8Array[];
  blockHeaders: BlockHeader[];
}

export function verify(
  file: Blob,
  password: string,
  extras: Extras,
  onProgress: (done: number, total: number) => void,
): Promise<PdfReport> {
  const roots = extras.certificateFiles.flatMap((bytes) => readCertificateFile(bytes));
  const blockHeaders = [...extras.blockHeaders, ...extras.headerFiles.map(readBlockHeader)];
  return verifyPdf(blobSource(file), { password, roots, blockHeaders, onProgress });
}
