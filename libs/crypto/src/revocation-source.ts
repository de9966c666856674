import { bitsOf, readBer } from './asn1.ts';
import { toLatin1 } from './bytes.ts';
import { readAlgorithm, type Certificate, type Signed } from './certificate.ts';
import { encodingOf, type Tlv } from './tlv.ts';
import { verifySignature } from './verify-signature.ts';

/** What a source says of a certificate that it covers. Without a date, it is not revoked. */
export interface RevocationStatus {
  revokedAt: Date | undefined;
  /** When that was known to be so. */
  thisUpdate: Date;
  /** Until when the source may be relied on, where it says so. */
  nextUpdate: Date | undefined;
  /** Who answered, where that was not the issuer itself. */
  responder?: Certificate;
}

/**
 * A CRL or an OCSP answer. It speaks of a certificate only where it is signed for that
 * certificate's issuer.
 */
export type RevocationSource = (
  certificate: Certificate,
  issuer: Certificate,
) => Promise<RevocationStatus | undefined>;

/** Whether something was signed with a certificate's key. */
export async function isSignedBy(signed: Signed, { spki }: Certificate): Promise<boolean> {
  const { holds } = await verifySignature(spki, signed);
  return holds === true;
}

/** `isSignedBy` for a source's members. It checks once for each key, however many ask. */
export function signatureCheckOf(members: Tlv[]): (signer: Certificate) => Promise<boolean> {
  const [body, algorithm, signature] = members;
  const signed = {
    toBeSigned: encodingOf(body),
    algorithm: readAlgorithm(encodingOf(algorithm)),
    signature: bitsOf(readBer(encodingOf(signature))),
  };
  const answers = new Map<string, Promise<boolean>>();
  return (signer) => {
    const key = toLatin1(signer.spki);
    const answer = answers.get(key) ?? isSignedBy(signed, signer);
    answers.set(key, answer);
    return answer;
  };
}
