import { auditCertificate } from '@freesign/client';
import type { Language } from '@freesign/messages';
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
  type VerifyOptions,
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
  return verifyPdf(blobSource(file), { ...optionsOf(extras, lists), password, onProgress });
}

/** The extras, as the verifier takes them. */
export function optionsOf(extras: Extras, lists?: ListsLoader): VerifyOptions {
  const { trustFiles, bundleFile, headerFile } = extras;
  const blockHeaders = [
    ...(extras.blockHeaders ?? []),
    ...(headerFile ? [readBlockHeader(headerFile)] : []),
  ];
  return {
    ...joinTrust(trustFiles.map(readTrustFile)),
    trustedLists: async () => {
      const listsFile = await lists?.();
      return listsFile && readTrustedLists(listsFile);
    },
    bundle: bundleFile && readBundle(bundleFile),
    blockHeaders,
  };
}

/** The audit certificate of a proof bundle, as a PDF. */
export const certificateOf = (
  bundleFile: Uint8Array,
  fonts: FontLoader,
  language: Language,
): Promise<Uint8Array> => auditCertificate(readBundle(bundleFile), fonts, language);
