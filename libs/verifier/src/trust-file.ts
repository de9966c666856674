import { decodeSavedText, FreeSignError, readCertificateFile, toLatin1 } from '@freesign/crypto';
import { didsOf, keysSchema } from '@freesign/evidence';
import type { Trust } from './report.ts';

type TrustFile = Required<Pick<Trust, 'roots' | 'keys'>>;

/** An opening brace, after any byte order mark and spaces, in UTF-8 or UTF-16. */
const JSON_START = /^[\0\s\xef\xbb\xbf\xfe\xff]*\{/;

/**
 * A file that the user trusts: certificates as PEM or DER, or a service's keys as
 * /api/transparency/keys serves them.
 */
export function readTrustFile(file: Uint8Array): TrustFile {
  if (!JSON_START.test(toLatin1(file.subarray(0, 100))))
    return { roots: readCertificateFile(file), keys: [] };
  try {
    const keys = keysSchema.parse(JSON.parse(decodeSavedText(file, 'The keys file')));
    return { roots: [], keys: [...didsOf(keys, 'issuer'), ...didsOf(keys, 'log')] };
  } catch (cause) {
    throw new FreeSignError(
      'invalid_keys',
      'This JSON is not a keys document, as /api/transparency/keys serves one.',
      { cause },
    );
  }
}

/** All that several trust files name. */
export function joinTrust(files: readonly TrustFile[]): TrustFile {
  return { roots: files.flatMap(({ roots }) => roots), keys: files.flatMap(({ keys }) => keys) };
}
