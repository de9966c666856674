import { sha256, toHex, utf8 } from '@freesign/crypto';

/** How a version's hash appears in a code's `earlier_versions`. */
export const versionDigest = (fileSha256: string): string => toHex(sha256(utf8(fileSha256)));
