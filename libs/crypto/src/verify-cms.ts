import { childrenOf, octetsOf, oidOf, readBer, type Asn1 } from './asn1.ts';
import { equalBytes } from './bytes.ts';
import type { Certificate } from './certificate.ts';
import { parsing } from './errors.ts';
import { digest, type HashName } from './hash.ts';
import { HASH_BY_OID, OID } from './oids.ts';
import { derValues, octetValues, type Cms } from './read-cms.ts';
import { isWeakHash } from './signature-check.ts';
import { verifySignature } from './verify-signature.ts';

/**
 * What was signed. It may be too large to hold, so its bytes are asked for only where there is no
 * other way.
 */
export interface SignedContent {
  digest(hash: HashName): Promise<Uint8Array>;
  bytes(): Promise<Uint8Array | undefined>;
}

export const contentInMemory = (bytes: Uint8Array): SignedContent => ({
  digest: (hash) => Promise.resolve(digest(hash, bytes)),
  bytes: () => Promise.resolve(bytes),
});

/** Whether a signature fits its content and its certificate. Trust is another question. */
export interface Integrity {
  /** Null where it cannot be checked. */
  intact: boolean | null;
  /** Why it is not intact. */
  fault?: IntegrityFault;
  /** Its name, where it is intact or the algorithm is the fault. */
  algorithm?: string;
  isWeak?: boolean;
  certificate?: Certificate;
}

/** The verifier has a sentence for each. */
export type IntegrityFault =
  | 'bytes_changed'
  | 'hash_unsupported'
  | 'algorithm_unsupported'
  | 'content_type_differs'
  | 'signer_certificate_missing'
  | 'signer_certificate_swapped'
  | 'signature_value_wrong'
  | 'too_large_without_attributes'
  | 'certificate_not_for_timestamps';

/** Checks a CMS against its content. `others` may hold a certificate that the CMS lacks. */
export async function verifyCms(
  cms: Cms,
  content: SignedContent,
  others: readonly Certificate[] = [],
): Promise<Integrity> {
  const candidates = [...cms.certificates, ...others].filter(cms.isSigner);
  const certificate =
    candidates.find((candidate) => isCommittedTo(cms, candidate)) ?? candidates[0];
  const result = (intact: false | null, fault: IntegrityFault): Integrity => ({
    intact,
    fault,
    certificate,
  });
  if (!cms.hash) return result(null, 'hash_unsupported');
  if (cms.signedBytes) {
    const [stated, another] = octetValues(cms.signed, OID.messageDigest);
    if (!stated || another || !equalBytes(stated, await content.digest(cms.hash)))
      return result(false, 'bytes_changed');
    if (!hasStatedType(cms)) return result(false, 'content_type_differs');
  }
  if (!certificate) return result(null, 'signer_certificate_missing');
  if (!isCommittedTo(cms, certificate)) return result(false, 'signer_certificate_swapped');
  const toBeSigned = cms.signedBytes ?? (await content.bytes());
  if (!toBeSigned) return result(null, 'too_large_without_attributes');
  const { holds, algorithm, isWeak } = await verifySignature(
    certificate.spki,
    { ...cms, toBeSigned },
    cms.hash,
  );
  if (holds === undefined) return { ...result(null, 'algorithm_unsupported'), algorithm };
  if (!holds) return result(false, cms.signedBytes ? 'signature_value_wrong' : 'bytes_changed');
  return { intact: true, algorithm, certificate, isWeak: isWeak || isWeakHash(cms.hash) };
}

function hasStatedType({ signed, contentType }: Cms): boolean {
  return parsing('invalid_cms', 'An attribute of its CMS cannot be read.', () =>
    derValues(signed, OID.contentType).every((type) => oidOf(readBer(type)) === contentType),
  );
}

/** ESS signing-certificate stops a certificate from being swapped for another with the same key. */
function isCommittedTo({ signed }: Cms, { der }: Certificate): boolean {
  return parsing('invalid_cms', 'Its signing-certificate attribute cannot be read.', () =>
    [OID.signingCertificate, OID.signingCertificateV2].every((type) =>
      derValues(signed, type).every((attribute) =>
        childrenOf(childrenOf(readBer(attribute))[0]).some((id) => identifies(id, type, der)),
      ),
    ),
  );
}

/**
 * An ESS certificate id is the certificate's hash, after the algorithm unless that is the default.
 */
function identifies(id: Asn1, attributeType: string, certificate: Uint8Array): boolean {
  const [first, second] = childrenOf(id);
  const named = first?.idBlock.tagNumber === 16 ? oidOf(childrenOf(first)[0]) : undefined;
  const defaultHash = attributeType === OID.signingCertificate ? 'sha1' : 'sha256';
  const hash = named ? HASH_BY_OID[named] : defaultHash;
  if (!hash) return false;
  return equalBytes(octetsOf(named ? second : first), digest(hash, certificate));
}
