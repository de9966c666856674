import * as asn1js from 'asn1js';
import * as pkijs from 'pkijs';
import { childrenOf, hasContextTag, octetsOf, oidOf, rawOf, readBer, type Asn1 } from './asn1.ts';
import { fromLatin1, toLatin1 } from './bytes.ts';
import { FreeSignError, parsing } from './errors.ts';
import type { CertificateId } from './issue-certificate.ts';
import { OID } from './oids.ts';
import { pemBlocks } from './pem.ts';

/** An X.509 AlgorithmIdentifier. */
export interface AlgorithmId {
  oid: string;
  parameters?: Asn1;
}

/** Something that an issuer signed: a certificate, a CRL or an OCSP answer. */
export interface Signed {
  toBeSigned: Uint8Array;
  algorithm: AlgorithmId;
  signature: Uint8Array;
}

/** What is needed of an X.509 certificate to check a signature and a chain. */
export interface Certificate extends CertificateId, Signed {
  subjectDer: Uint8Array;
  /** The common name, or else the organization. */
  name: string;
  issuerName: string;
  organization: string | undefined;
  email: string | undefined;
  /** The URIs among its alternative names. */
  uris?: string[];
  notBefore: Date;
  notAfter: Date;
  spki: Uint8Array;
  keyId: Uint8Array | undefined;
  isAuthority: boolean;
  maxPathLength: number | undefined;
  /** The first byte of the key usage bits; undefined where the use is not restricted. */
  keyUsage: number | undefined;
  purposes: string[] | undefined;
  criticalExtensions: string[];
  /** For an OCSP responder: its issuer says that its own revocation need not be checked. */
  isOcspNoCheck?: boolean;
  /** These two extensions' values, in DER. */
  alternativeNames?: Uint8Array;
  nameConstraints?: Uint8Array;
}

/** The bits of `Certificate.keyUsage`. */
export const KEY_USAGE = {
  digitalSignature: 0x80,
  nonRepudiation: 0x40,
  keyCertSign: 0x04,
  crlSign: 0x02,
};

/** Our form of pkijs's AlgorithmIdentifier. */
function algorithmOf({ algorithmId, algorithmParams }: pkijs.AlgorithmIdentifier): AlgorithmId {
  return { oid: algorithmId, parameters: algorithmParams as Asn1 | undefined };
}

/** Parses an AlgorithmIdentifier. */
export function readAlgorithm(der: Uint8Array): AlgorithmId {
  const [id, parameters] = childrenOf(readBer(der));
  return { oid: oidOf(id) ?? '', parameters };
}

/** Parses one certificate in DER, and judges nothing. */
export function readCertificate(der: Uint8Array): Certificate {
  return parsing('invalid_certificate', 'This is not an X.509 certificate.', () => {
    const node = readBer(der);
    const parsed = new pkijs.Certificate({ schema: node });
    const fields = childrenOf(childrenOf(node)[0]).filter((field) => !hasContextTag(field, 0));
    const encoded = (id: string): Uint8Array | undefined => {
      const found = parsed.extensions?.find(({ extnID }) => extnID === id);
      return found && octetsOf(found.extnValue);
    };
    const extension = (id: string): Asn1 | undefined => {
      const value = encoded(id);
      return value && readBer(value);
    };
    const keyId = extension(OID.subjectKeyId);
    const purposes = extension(OID.extendedKeyUsage);
    const constraints = childrenOf(extension(OID.basicConstraints));
    const alternativeNames = (tag: number): string[] =>
      childrenOf(extension(OID.subjectAltName))
        .filter((name) => hasContextTag(name, tag) && name instanceof asn1js.Primitive)
        .map((name) => toLatin1((name as asn1js.Primitive).valueBlock.valueHexView));
    return {
      der: rawOf(node),
      toBeSigned: parsed.tbsView,
      algorithm: algorithmOf(parsed.signatureAlgorithm),
      signature: parsed.signatureValue.valueBlock.valueHexView,
      serial: parsed.serialNumber.valueBlock.valueHexView,
      issuerDer: rawOf(fields[2]),
      subjectDer: rawOf(fields[4]),
      spki: rawOf(fields[5]),
      name: displayName(parsed.subject),
      issuerName: displayName(parsed.issuer),
      organization: attributeOf(parsed.subject, OID.organization),
      email: alternativeNames(1)[0] ?? attributeOf(parsed.subject, OID.emailAddress),
      uris: alternativeNames(6),
      notBefore: parsed.notBefore.value,
      notAfter: parsed.notAfter.value,
      keyId: keyId && octetsOf(keyId),
      isAuthority: constraints.some((item) => item instanceof asn1js.Boolean && item.getValue()),
      maxPathLength: constraints.find((item) => item instanceof asn1js.Integer)?.valueBlock
        .valueDec,
      keyUsage: (extension(OID.keyUsage) as asn1js.BitString | undefined)?.valueBlock
        .valueHexView[0],
      purposes:
        purposes && childrenOf(purposes).map((id) => (id as asn1js.ObjectIdentifier).getValue()),
      criticalExtensions: (parsed.extensions ?? [])
        .filter(({ critical }) => critical)
        .map(({ extnID }) => extnID),
      alternativeNames: encoded(OID.subjectAltName),
      isOcspNoCheck: encoded(OID.ocspNoCheck) !== undefined,
      nameConstraints: encoded(OID.nameConstraints),
    };
  });
}

function attributeOf(name: pkijs.RelativeDistinguishedNames, type: string): string | undefined {
  const value: unknown = name.typesAndValues.findLast((entry) => entry.type === type)?.value
    .valueBlock.value;
  return typeof value === 'string' ? value : undefined;
}

function displayName(name: pkijs.RelativeDistinguishedNames): string {
  return attributeOf(name, OID.commonName) ?? attributeOf(name, OID.organization) ?? '(no name)';
}

/** Every certificate of a file: DER, or PEM in any of the encodings in which editors save it. */
export function readCertificateFile(file: Uint8Array | string): Certificate[] {
  const bytes = typeof file === 'string' ? fromLatin1(file) : file;
  // PEM is ASCII, so dropping zero bytes undoes UTF-16, whatever the comments around the blocks
  // hold.
  const blocks = pemBlocks(toLatin1(bytes).replaceAll('\0', ''), 'CERTIFICATE');
  if (blocks.length) return blocks.map(readCertificate);
  if (bytes[0] === 0x30) return [readCertificate(bytes)];
  throw new FreeSignError(
    'invalid_certificate',
    'This file holds no certificate, neither as PEM nor as DER.',
  );
}

/** Each signature and each timestamp of a file brings the same few authorities again. */
const recent = new Map<string, Certificate>();
const MAX_RECENT = 64;
const MAX_REMEMBERED_BYTES = 16_384;

function remembered(der: Uint8Array): Certificate {
  if (der.length > MAX_REMEMBERED_BYTES) return readCertificate(der);
  const key = toLatin1(der);
  // From a copy, since a view would keep the whole file in memory.
  const certificate = recent.get(key) ?? readCertificate(new Uint8Array(der));
  if (recent.size >= MAX_RECENT) recent.clear();
  recent.set(key, certificate);
  return certificate;
}

/** Those of a file's certificates that can be read. The others can only fail to help. */
export function readableCertificates(all: readonly Uint8Array[]): Certificate[] {
  return all.flatMap((der) => {
    try {
      return [remembered(der)];
    } catch {
      return [];
    }
  });
}
