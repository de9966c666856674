import { octetsOf, oidOf, readBer, type Asn1 } from './asn1.ts';
import { equalBytes } from './bytes.ts';
import {
  readableCertificates,
  readAlgorithm,
  type AlgorithmId,
  type Certificate,
} from './certificate.ts';
import { FreeSignError, parsing } from './errors.ts';
import type { HashName } from './hash.ts';
import { isSameName } from './names.ts';
import { HASH_BY_OID, OID, SIGNATURE_BY_OID } from './oids.ts';
import { bodyOf, encodingOf, isTagged, membersOf, readTlv, TAG, type Tlv } from './tlv.ts';

/**
 * Every value of each attribute, by its OID. They stay encoded until they are needed, since one may
 * hold megabytes of revocation lists.
 */
export type Attributes = ReadonlyMap<string, Uint8Array[]>;

/** A SignedData, as one of its signers made it. */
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

type Envelope = Pick<Cms, 'contentType' | 'content' | 'certificates' | 'crls'>;

const UNREADABLE = 'Its CMS cannot be read.';

const decoded = (value: Tlv | undefined): Asn1 => readBer(encodingOf(value));
const tagged = (values: Tlv[], number: number): Tlv | undefined =>
  values.find((value) => isTagged(value, number));

/** Parses a SignedData with one signer, which is all that RFC 3161 allows, and judges nothing. */
export function readCms(bytes: Uint8Array): Cms {
  const [cms, second] = readCmsSigners(bytes);
  if (second) throw new FreeSignError('invalid_cms', UNREADABLE);
  return cms;
}

/** Parses a SignedData once for each of its signers, and judges nothing. */
export function readCmsSigners(bytes: Uint8Array): [Cms, ...Cms[]] {
  return parsing('invalid_cms', UNREADABLE, () => {
    const [type, wrapper] = membersOf(readTlv(bytes));
    const [, , encapsulated, ...rest] = membersOf(membersOf(wrapper)[0]);
    const [first, ...others] = membersOf(rest.pop());
    if (oidOf(decoded(type)) !== OID.signedData || !first)
      throw new Error('A SignedData with a signer was expected.');
    const [contentType, content] = membersOf(encapsulated);
    const envelope = {
      contentType: contentType && oidOf(decoded(contentType)),
      content: content && octetsOf(decoded(membersOf(content)[0])),
      certificates: readableCertificates(membersOf(tagged(rest, 0)).map(encodingOf)),
      crls: membersOf(tagged(rest, 1)).map(encodingOf),
    };
    return [readSigner(first, envelope), ...others.map((other) => readSigner(other, envelope))];
  });
}

function readSigner(signer: Tlv, envelope: Envelope): Cms {
  const [, id, digestAlgorithm, ...members] = membersOf(signer);
  const [algorithm, signature] = members.filter(({ tag }) => tag < 0x40);
  const signed = tagged(members, 0);
  const hashId = readAlgorithm(encodingOf(digestAlgorithm)).oid;
  return {
    ...envelope,
    isSigner: signerTest(id),
    // Some signers put the signature algorithm here.
    hash: HASH_BY_OID[hashId] ?? SIGNATURE_BY_OID[hashId]?.[1],
    algorithm: readAlgorithm(encodingOf(algorithm)),
    signature: octetsOf(decoded(signature)),
    signedBytes: signed && new Uint8Array(encodingOf(signed)).fill(0x31, 0, 1),
    signed: readAttributes(signed),
    unsigned: readAttributes(tagged(members, 1)),
  };
}

/** A signer is named by a key id, or by an issuer and a serial number. */
function signerTest(id: Tlv | undefined): Cms['isSigner'] {
  const [first, second] = membersOf(id);
  if (id && isTagged(id, 0)) {
    const wanted = bodyOf(first ?? id);
    return ({ keyId }) => keyId !== undefined && equalBytes(keyId, wanted);
  }
  if (second?.tag !== TAG.integer) throw new Error('The signer is not named.');
  return ({ serial, issuerDer }) =>
    equalBytes(serial, bodyOf(second)) && isSameName(issuerDer, encodingOf(first));
}

function readAttributes(list: Tlv | undefined): Attributes {
  const attributes = new Map<string, Uint8Array[]>();
  for (const [type, values] of membersOf(list).map(membersOf)) {
    const id = (type && oidOf(decoded(type))) ?? '';
    const all = attributes.get(id) ?? [];
    for (const value of membersOf(values)) all.push(encodingOf(value));
    attributes.set(id, all);
  }
  return attributes;
}

/** The bytes of each value of an attribute that holds OCTET STRINGs. */
export const octetValues = (attributes: Attributes, type: string): Uint8Array[] =>
  parsing('invalid_cms', 'An attribute of its CMS cannot be read.', () =>
    derValues(attributes, type).map((der) => octetsOf(readBer(der))),
  );

/** The encoding of each value of an attribute, as it stands in the file. */
export const derValues = (attributes: Attributes, type: string): Uint8Array[] =>
  attributes.get(type) ?? [];

/** The signature of an adbe.x509.rsa_sha1 dictionary, which has no CMS around it. */
export const readOctetString = (bytes: Uint8Array): Uint8Array =>
  parsing('invalid_cms', 'Its signature value cannot be read.', () => octetsOf(readBer(bytes)));
