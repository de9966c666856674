import { concat, fromLatin1, randomBytes } from './bytes.ts';
import * as der from './der.ts';
import { sha256 } from './hash.ts';
import { OID } from './oids.ts';
import { signatureAlgorithmOf, signStructure, type Signer } from './signer.ts';

/** What a CMS needs to know of the certificate that it is signed under. */
export interface CertificateId {
  der: Uint8Array;
  issuerDer: Uint8Array;
  serial: Uint8Array;
}

/** A certificate authority's key, with the name and key id that its certificate gives it. */
export interface Issuer {
  signer: Signer;
  subjectDer: Uint8Array;
  keyId: Uint8Array | undefined;
}

/** Whom a certificate names. */
export interface Subject {
  commonName: string;
  organization?: string;
  email?: string;
  /** Further alternative names, in ASCII. */
  uris?: readonly string[];
}

/** What a new certificate is to say. Its purpose decides its extensions. */
export interface CertificateRequest {
  purpose: 'authority' | 'document' | 'timestamping';
  subject: Subject;
  spki: Uint8Array;
  notBefore: Date;
  notAfter: Date;
}

const extension = (id: string, value: Uint8Array): Uint8Array =>
  der.sequence(der.oid(id), der.octets(value));
const critical = (id: string, value: Uint8Array): Uint8Array =>
  der.sequence(der.oid(id), der.TRUE, der.octets(value));

const END_ENTITY = [
  critical(OID.basicConstraints, der.sequence()),
  critical(OID.keyUsage, der.bits(Uint8Array.of(0xc0), 6)), // digitalSignature, nonRepudiation
];

const PURPOSE_EXTENSIONS = {
  authority: [
    critical(OID.basicConstraints, der.sequence(der.TRUE, der.integer(0))),
    critical(OID.keyUsage, der.bits(Uint8Array.of(0x06), 1)), // keyCertSign, cRLSign
  ],
  document: END_ENTITY,
  timestamping: [
    ...END_ENTITY,
    critical(OID.extendedKeyUsage, der.sequence(der.oid(OID.timeStamping))),
  ],
};

function encodeName({ commonName, organization }: Subject): Uint8Array {
  // X.520 bounds both attributes at 64 characters.
  const part = (id: string, value: string): Uint8Array =>
    der.setOf(der.sequence(der.oid(id), der.text(commonNameOf(value))));
  return der.sequence(
    ...(organization ? [part(OID.organization, organization)] : []),
    part(OID.commonName, commonName),
  );
}

/** The part of a name that fits a certificate. */
export const commonNameOf = (name: string): string => [...name].slice(0, 64).join('');

/** Sixteen random bytes that are a positive DER integer as they stand. */
export function randomSerial(): Uint8Array {
  const serial = randomBytes(16);
  serial[0] = ((serial[0] ?? 0) & 0x3f) | 0x40;
  return serial;
}

const keyIdOf = (spki: Uint8Array): Uint8Array => sha256(spki).subarray(0, 20);

function authorityKeyId({ keyId }: Issuer): Uint8Array[] {
  return keyId ? [extension(OID.authorityKeyId, der.sequence(der.tagged(0x80, keyId)))] : [];
}

export async function issueCertificate(
  request: CertificateRequest,
  issuer: Issuer,
): Promise<CertificateId> {
  const extensions = [
    ...PURPOSE_EXTENSIONS[request.purpose],
    extension(OID.subjectKeyId, der.octets(keyIdOf(request.spki))),
    ...authorityKeyId(issuer),
  ];
  const { email, uris = [] } = request.subject;
  const names = [
    ...(email ? [der.tagged(0x81, fromLatin1(email))] : []),
    ...uris.map((uri) => der.tagged(0x86, fromLatin1(uri))),
  ];
  if (names.length > 0) extensions.push(extension(OID.subjectAltName, der.sequence(...names)));
  // No CRL address: validators that see one insist on fetching it, which fails once the service is
  // gone, and tells the service who is reading. The CRL travels in the PDF.
  const serial = randomSerial();
  const toBeSigned = der.sequence(
    der.context(0, der.integer(2)),
    der.integer(serial),
    signatureAlgorithmOf(issuer.signer),
    issuer.subjectDer,
    der.sequence(der.time(request.notBefore), der.time(request.notAfter)),
    encodeName(request.subject),
    request.spki,
    der.context(3, der.sequence(...extensions)),
  );
  return {
    der: await signStructure(toBeSigned, issuer.signer),
    issuerDer: issuer.subjectDer,
    serial,
  };
}

/** A self-signed CA certificate. */
export async function issueRoot(
  subject: Subject,
  signer: Signer,
  notBefore: Date,
  notAfter: Date,
): Promise<Uint8Array> {
  const self = { signer, subjectDer: encodeName(subject), keyId: keyIdOf(signer.spki) };
  const certificate = await issueCertificate(
    { purpose: 'authority', subject, spki: signer.spki, notBefore, notAfter },
    self,
  );
  return certificate.der;
}

/** One entry of a CRL. */
export interface Revocation {
  serial: Uint8Array;
  at: Date;
}

/** A signed certificate revocation list, in DER. */
export function issueCrl(
  issuer: Issuer,
  thisUpdate: Date,
  nextUpdate: Date,
  revoked: readonly Revocation[] = [],
): Promise<Uint8Array> {
  const entries = revoked.map(({ serial, at }) => der.sequence(der.integer(serial), der.time(at)));
  // The time is a CRL number that grows without a counter shared between processes.
  const number = extension(OID.crlNumber, der.integer(thisUpdate.getTime()));
  const toBeSigned = der.sequence(
    der.integer(1),
    signatureAlgorithmOf(issuer.signer),
    issuer.subjectDer,
    der.time(thisUpdate),
    der.time(nextUpdate),
    ...(entries.length ? [der.sequence(concat(entries))] : []),
    der.context(0, der.sequence(...authorityKeyId(issuer), number)),
  );
  return signStructure(toBeSigned, issuer.signer);
}
