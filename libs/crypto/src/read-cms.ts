import * as pkijs from 'pkijs';
import {
  childrenOf,
  contentOf,
  hasContextTag,
  octetsOf,
  oidOf,
  rawOf,
  readBer,
  type Asn1,
} from './asn1.ts';
import { equalBytes } from './bytes.ts';
import {
  algorithmOf,
  readableCertificates,
  type AlgorithmId,
  type Certificate,
} from './certificate.ts';
import { parsing } from './errors.ts';
import type { HashName } from './hash.ts';
import { HASH_BY_OID, OID, SIGNATURE_BY_OID } from './oids.ts';

/** Every value of each attribute, by its OID. */
export type Attributes = ReadonlyMap<string, Asn1[]>;

/** A SignedData with one signer, which is all that PDF and RFC 3161 allow. */
export interface Cms {
  contentType: string | undefined;
  content: Uint8Array | undefined;
  certificates: Certificate[];
  crls: Uint8Array[];
  isSigner(certificate: Certificate): boolean;
  hash: HashName | undefined;
  algorithm: AlgorithmId;
  signature: Uint8Array;
  /**
   * What the signature is over, as it stands in the file. Undefined where it is over the content
   * itself.
   */
  signedBytes: Uint8Array | undefined;
  signed: Attributes;
  unsigned: Attributes;
}

function readAttributes(node: Asn1 | undefined): Attributes {
  const attributes = new Map<string, Asn1[]>();
  for (const [type, values] of childrenOf(node).map(childrenOf)) {
    const id = oidOf(type) ?? '';
    attributes.set(id, [...(attributes.get(id) ?? []), ...childrenOf(values)]);
  }
  return attributes;
}

/** Parses a CMS SignedData, and judges nothing. */
export function readCms(bytes: Uint8Array): Cms {
  return parsing('invalid_cms', 'Its CMS cannot be read.', () => {
    const [type, wrapper] = childrenOf(readBer(bytes));
    const [, , encapsulated, ...rest] = childrenOf(childrenOf(wrapper)[0]);
    const [signer, second] = childrenOf(rest.pop());
    if (oidOf(type) !== OID.signedData || second)
      throw new Error('A SignedData with one signer was expected.');
    const [contentType, content] = childrenOf(encapsulated);
    const tagged = (nodes: Asn1[], number: number): Asn1 | undefined =>
      nodes.find((node) => hasContextTag(node, number));

    const [, id, digestAlgorithm, ...members] = childrenOf(signer);
    const [algorithm, signature] = members.filter((node) => node.idBlock.tagClass === 1);
    const signed = tagged(members, 0);
    const hashId = oidOf(childrenOf(digestAlgorithm)[0]) ?? '';
    const [issuer, serial] = childrenOf(id);
    const keyId = id && hasContextTag(id, 0) ? contentOf(issuer ?? id) : undefined;
    const wanted = keyId ?? contentOf(serial);
    if (!wanted) throw new Error('The signer is not named.');
    return {
      contentType: oidOf(contentType),
      content: content && octetsOf(childrenOf(content)[0]),
      certificates: readableCertificates(childrenOf(tagged(rest, 0)).map(rawOf)),
      crls: childrenOf(tagged(rest, 1)).map(rawOf),
      isSigner: (certificate) =>
        keyId
          ? equalBytes(certificate.keyId ?? new Uint8Array(), keyId)
          : equalBytes(certificate.serial, wanted) &&
            isSameName(certificate.issuerDer, rawOf(issuer)),
      // Some signers put the signature algorithm here.
      hash: HASH_BY_OID[hashId] ?? SIGNATURE_BY_OID[hashId]?.[1],
      algorithm: algorithmOf(new pkijs.AlgorithmIdentifier({ schema: algorithm })),
      signature: octetsOf(signature),
      signedBytes: signed && Uint8Array.from(rawOf(signed)).fill(0x31, 0, 1),
      signed: readAttributes(signed),
      unsigned: readAttributes(tagged(members, 1)),
    };
  });
}

/** X.501 names are equal whatever their string types and case. */
export function isSameName(a: Uint8Array, b: Uint8Array): boolean {
  const name = (der: Uint8Array): pkijs.RelativeDistinguishedNames =>
    new pkijs.RelativeDistinguishedNames({ schema: readBer(der) });
  try {
    return equalBytes(a, b) || name(a).isEqual(name(b));
  } catch {
    return false;
  }
}

/** The bytes of each value of an attribute that holds OCTET STRINGs. */
export const octetValues = (attributes: Attributes, type: string): Uint8Array[] =>
  parsing('invalid_cms', 'An attribute of its CMS cannot be read.', () =>
    (attributes.get(type) ?? []).map(octetsOf),
  );

/** The encoding of each value of an attribute, as it stands in the file. */
export const derValues = (attributes: Attributes, type: string): Uint8Array[] =>
  (attributes.get(type) ?? []).map(rawOf);

/** The signature of an adbe.x509.rsa_sha1 dictionary, which has no CMS around it. */
export const readOctetString = (bytes: Uint8Array): Uint8Array =>
  parsing('invalid_cms', 'Its signature value cannot be read.', () => octetsOf(readBer(bytes)));
