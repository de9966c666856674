import * as der from './der.ts';
import { randomSerial } from './issue-certificate.ts';
import { OID } from './oids.ts';
import { SHA256_ALGORITHM, signCms, type Credential } from './sign-cms.ts';

/** The common name by which a verifier can tell that a timestamp is the signing service's own. */
export const BUILT_IN_TSA_NAME = 'FreeSign built-in timestamps';

const imprintOf = (sha256: Uint8Array): Uint8Array =>
  der.sequence(SHA256_ALGORITHM, der.octets(sha256));

/**
 * An RFC 3161 TimeStampToken. The policy is anyPolicy: a self-hosted authority has published none.
 */
export async function issueTimestamp(
  sha256: Uint8Array,
  at: Date,
  authority: Credential,
): Promise<Uint8Array> {
  const info = der.sequence(
    der.integer(1),
    der.oid(OID.anyPolicy),
    imprintOf(sha256),
    der.integer(randomSerial()),
    der.generalizedTime(at),
    der.sequence(der.integer(1)), // accuracy: one second
  );
  return (await signCms({ type: OID.tstInfo, encapsulated: info }, authority)).encode();
}

/** An RFC 3161 TimeStampReq that asks for the authority's certificate. */
export function timestampRequest(sha256: Uint8Array, nonce: Uint8Array): Uint8Array {
  return der.sequence(der.integer(1), imprintOf(sha256), der.integer(nonce), der.TRUE);
}
