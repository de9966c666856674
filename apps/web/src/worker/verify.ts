import { auditCertificate } from '@freesign/client';
import type { BlockHeader } from '@freesign/crypto';
import type { FontLoader } from '@freesign/pdf';
import { readTrustedLists } from '@freesign/trust';
import {
  blobSource,
  joinTrust,
  readBlockHeader,
  readBundle,
  readTrustFile,
  verifyPdf,
  type PdfReport,
} from '@freesign/verifier';
import type { ListsLoader } from './trusted-lists.ts';

export { certificateOfReport } from '@freesign/client';

/**
 * What is given beside the PDF. Files are read here, so that the page need not load their parsers.
 */
export interface Extras {
  trustFiles: Uint8Array[];
  bundleFile?: Uint8Array;
  headerFile?: Uint8Array;
  blockHeaders?: BlockHeader[];
}

export function verify(
  file: Blob,
  password: string,
  extras: Extras,
  onProgress: (done: number, total: number) => void,
  lists?: ListsLoader,
): Promise<PdfReport> {
  const { trustFiles, bundleFile, headerFile } = extras;
  const blockHeaders = [
    ...(extras.blockHeaders ?? []),
    ...(headerFile ? [readBlockHeader(headerFile)] : []),
  ];
  return verifyPdf(blobSource(file), {
    ...joinTrust(trustFiles.map(readTrustFile)),
    trustedLists: async () => {
      const listsFile = await lists?.();
      return listsFile && readTrustedLists(listsFile);
    },
    bundle: bundleFile && readBundle(bundleFile),
    blockHeaders,
    password,
    onProgress,
  });
}

/** The audit certificate of a proof bundle, as a PDF. */
export const certificateOf = (bundleFile: Uint8Array, fonts: FontLoader): Promise<Uint8Array> =>
  auditCertificate(readBundle(bundleFile), fonts);
