import {
  decodeSavedText,
  FreeSignError,
  readCertificateFile,
  readVerifierKey,
  readWitness,
  toLatin1,
} from '@freesign/crypto';
import { didsOf, keysSchema, witnessesAnswer } from '@freesign/evidence';
import type { Trust } from './report.ts';

type TrustFile = Required<Pick<Trust, 'roots' | 'keys'>> &
  Pick<Trust, 'witnesses' | 'checkpointKeys'>;

/** An opening brace, after any byte order mark and spaces, in UTF-8 or UTF-16. */
const JSON_START = /^[\0\s\xef\xbb\xbf\xfe\xff]*\{/;

/**
 * A file that the user trusts: certificates as PEM or DER, or what a service publishes at
 * /api/transparency/keys or /api/transparency/witnesses.
 */
export function readTrustFile(file: Uint8Array): TrustFile {
  if (!JSON_START.test(toLatin1(file.subarray(0, 100))))
    return { roots: readCertificateFile(file), keys: [] };
  try {
    return readPublished(JSON.parse(decodeSavedText(file, 'The keys file')));
  } catch (cause) {
    throw new FreeSignError(
      'invalid_keys',
      'This JSON is not a keys document, as /api/transparency/keys serves one, nor a list of ' +
        'witnesses, as /api/transparency/witnesses does.',
      { cause },
    );
  }
}

function readPublished(json: unknown): TrustFile {
  const { data: listed } = witnessesAnswer.safeParse(json);
  if (listed) {
    const witnesses = listed.witnesses.map(({ key }) => readWitness(key).key.vkey);
    const checkpointKeys = listed.log_keys.map((key) => readVerifierKey(key).vkey);
    return { roots: [], keys: [], witnesses, checkpointKeys };
  }
  const keys = keysSchema.parse(json);
  return { roots: [], keys: [...didsOf(keys, 'issuer'), ...didsOf(keys, 'log')] };
}

/** All that several trust files name. */
export function joinTrust(files: readonly TrustFile[]): TrustFile {
  return {
    roots: files.flatMap(({ roots }) => roots),
    keys: files.flatMap(({ keys }) => keys),
    witnesses: files.flatMap(({ witnesses = [] }) => witnesses),
    checkpointKeys: files.flatMap(({ checkpointKeys = [] }) => checkpointKeys),
  };
}
