import { decodeSavedText, FreeSignError, readCertificateFile, toLatin1 } from '@freesign/crypto';
import { didsOf, keysSchema } from '@freesign/evidence';
import type { Trust } from './report.ts';

/** A file that the user trusts: certificates as PEM or DER, or a service's keys as /api/transparency/keys serves them. */
export function readTrustFile(file: Uint8Array): Required<Pick<Trust, 'roots' | 'keys'>> {
  if (!/^[\0\s\xef\xbb\xbf\xfe\xff]*\{/.test(toLatin1(file.subarray(0, 100))))
    return { roots: readCertificateFile(file), keys: [] };
  try {
    const keys = keysSchema.parse(JSON.parse(decodeSavedText(file, 'The keys file')));
    return { roots: [], keys: [...didsOf(keys, 'issuer'), ...didsOf(keys, 'log')] };
  } catch (cause) {
    throw new FreeSignError(
      'invalid_keys',
      'This JSON is not a keys document, as /api/transparency/keys serves one.',
      {
        cause,
      },
    );
  }
}

export const joinTrust = (
  files: readonly ReturnType<typeof readTrustFile>[],
): ReturnType<typeof readTrustFile> => ({
  roots: files.flatMap(({ roots }) => roots),
  keys: files.flatMap(({ keys }) => keys),
});
