import {
  childrenOf,
  contentOf,
  dateOf,
  integerHex,
  octetsOf,
  oidOf,
  rawOf,
  readBer,
} from './asn1.ts';
import { equalBytes } from './bytes.ts';
import type { Certificate } from './certificate.ts';
import { FreeSignError, parsing } from './errors.ts';
import type { HashName } from './hash.ts';
import { HASH_BY_OID, OID } from './oids.ts';
import { readCms, type Cms } from './read-cms.ts';
import { contentInMemory, verifyCms, type Integrity, type SignedContent } from './verify-cms.ts';
import { isWeakHash } from './signature-check.ts';

/** An RFC 3161 TimeStampToken. */
export interface TimestampToken {
  cms: Cms;
  /** The TSTInfo, which is what the authority signed. */
  info: Uint8Array;
  hash: HashName | undefined;
  imprint: Uint8Array;
  time: Date;
  nonceHex: string | undefined;
}

/** Parses a token, and judges nothing. */
export function readTimestamp(token: Uint8Array): TimestampToken {
  const cms = readCms(token);
  return parsing('invalid_timestamp', 'Its timestamp cannot be read.', () => {
    const info = cms.content;
    if (cms.contentType !== OID.tstInfo || !info) throw new Error('A TSTInfo was expected.');
    const [, , imprint, , time, ...rest] = childrenOf(readBer(info));
    const [algorithm, hashed] = childrenOf(imprint);
    const nonce = rest.find(({ idBlock }) => idBlock.tagClass === 1 && idBlock.tagNumber === 2);
    const hash = HASH_BY_OID[oidOf(childrenOf(algorithm)[0]) ?? ''];
    return {
      cms,
      info,
      hash,
      imprint: octetsOf(hashed),
      time: dateOf(time),
      nonceHex: nonce && integerHex(contentOf(nonce)),
    };
  });
}

/** The token of a TimeStampResp, if the authority granted one. */
export function tokenOfResponse(response: Uint8Array): Uint8Array {
  return parsing('invalid_timestamp', 'The answer is not an RFC 3161 response.', () => {
    const [status, token] = childrenOf(readBer(response));
    const code = integerHex(contentOf(childrenOf(status)[0]));
    if (code !== '00' && code !== '01')
      throw new FreeSignError('invalid_timestamp', `The authority refused, with status ${code}.`);
    return rawOf(token);
  });
}

/**
 * The imprint, the authority's signature and its certificate's purpose. Whether to trust the
 * authority is not judged.
 */
export async function verifyTimestamp(
  { cms, info, hash, imprint }: TimestampToken,
  stamped: SignedContent,
  others?: readonly Certificate[],
): Promise<Integrity> {
  const integrity = await verifyCms(cms, contentInMemory(info), others);
  const { intact, certificate } = integrity;
  if (hash && !equalBytes(imprint, await stamped.digest(hash)))
    return { intact: false, fault: 'bytes_changed', certificate };
  if (!intact) return integrity;
  if (!certificate?.purposes?.includes(OID.timeStamping))
    return { intact: false, fault: 'certificate_not_for_timestamps', certificate };
  return hash
    ? { ...integrity, isWeak: integrity.isWeak || isWeakHash(hash) }
    : { intact: null, fault: 'hash_unsupported', certificate };
}
