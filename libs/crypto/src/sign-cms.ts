import * as der from './der.ts';
import { sha256 } from './hash.ts';
import type { CertificateId } from './issue-certificate.ts';
import { OID } from './oids.ts';
import { signatureAlgorithmOf, type Signer } from './signer.ts';

/** A key with its certificate, and the certificates above that one. */
export interface Credential {
  signer: Signer;
  certificate: CertificateId;
  chain: readonly Uint8Array[];
}

/** What is signed: the digest of bytes that stay outside the CMS, or bytes that go inside it. */
export type CmsContent =
  { detachedSha256: Uint8Array } | { type: string; encapsulated: Uint8Array };

/**
 * A signature that is made, but to which unsigned attributes (a timestamp over it, say) can still
 * be added.
 */
export interface CmsDraft {
  signature: Uint8Array;
  signedAttributes: Uint8Array;
  encode(unsignedAttributes?: readonly Uint8Array[]): Uint8Array;
}

/** SHA-256's AlgorithmIdentifier, in DER. */
export const SHA256_ALGORITHM = der.sequence(der.oid(OID.sha256));

/** A CMS attribute with one value, which is given in DER. */
export const cmsAttribute = (type: string, value: Uint8Array): Uint8Array =>
  der.sequence(der.oid(type), der.setOf(value));
/** A CMS attribute whose one value is an OCTET STRING. */
export const octetsAttribute = (type: string, bytes: Uint8Array): Uint8Array =>
  cmsAttribute(type, der.octets(bytes));

function implicitly(number: number, set: Uint8Array): Uint8Array {
  const copy = Uint8Array.from(set);
  copy[0] = 0xa0 | number;
  return copy;
}

/**
 * CMS SignedData as PAdES baseline wants it: ESS signing-certificate-v2, and no signing-time
 * attribute.
 */
export async function signCms(
  content: CmsContent,
  { signer, certificate, chain }: Credential,
  extraAttributes: readonly Uint8Array[] = [],
): Promise<CmsDraft> {
  const detached = 'detachedSha256' in content;
  const type = der.oid(detached ? OID.data : content.type);
  const serial = der.integer(certificate.serial);
  const issuerSerial = der.sequence(der.sequence(der.context(4, certificate.issuerDer)), serial);
  const certificateId = der.sequence(der.octets(sha256(certificate.der)), issuerSerial);
  const signedAttributes = der.setOf(
    cmsAttribute(OID.contentType, type),
    octetsAttribute(
      OID.messageDigest,
      detached ? content.detachedSha256 : sha256(content.encapsulated),
    ),
    cmsAttribute(OID.signingCertificateV2, der.sequence(der.sequence(certificateId))),
    ...extraAttributes,
  );
  const signature = await signer.sign(signedAttributes);

  const encode = (unsigned: readonly Uint8Array[] = []): Uint8Array => {
    const signerInfo = der.sequence(
      der.integer(1),
      der.sequence(certificate.issuerDer, serial),
      SHA256_ALGORITHM,
      implicitly(0, signedAttributes),
      signatureAlgorithmOf(signer),
      der.octets(signature),
      ...(unsigned.length ? [implicitly(1, der.setOf(...unsigned))] : []),
    );
    const signedData = der.sequence(
      der.integer(detached ? 1 : 3),
      der.setOf(SHA256_ALGORITHM),
      detached
        ? der.sequence(type)
        : der.sequence(type, der.context(0, der.octets(content.encapsulated))),
      implicitly(0, der.setOf(certificate.der, ...chain)),
      der.setOf(signerInfo),
    );
    return der.sequence(der.oid(OID.signedData), der.context(0, signedData));
  };
  return { signature, signedAttributes, encode };
}
