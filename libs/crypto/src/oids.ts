import type { HashName } from './hash.ts';

/** The object identifiers that the code refers to by name. */
export const OID = {
  data: '1.2.840.113549.1.7.1',
  signedData: '1.2.840.113549.1.7.2',
  tstInfo: '1.2.840.113549.1.9.16.1.4',
  contentType: '1.2.840.113549.1.9.3',
  messageDigest: '1.2.840.113549.1.9.4',
  signingCertificate: '1.2.840.113549.1.9.16.2.12',
  signingCertificateV2: '1.2.840.113549.1.9.16.2.47',
  signatureTimestamp: '1.2.840.113549.1.9.16.2.14',
  adobeRevocationInfo: '1.2.840.113583.1.1.8',
  openTimestamps: '1.3.6.1.4.1.65834.1.1',
  evidence: '1.3.6.1.4.1.65834.1.2',

  sha256: '2.16.840.1.101.3.4.2.1',
  ripemd160: '1.3.36.3.2.1',
  rsa: '1.2.840.113549.1.1.1',
  rsaPss: '1.2.840.113549.1.1.10',
  rsaWithSha256: '1.2.840.113549.1.1.11',
  dsa: '1.2.840.10040.4.1',
  ecPublicKey: '1.2.840.10045.2.1',
  ecdsaWithSha256: '1.2.840.10045.4.3.2',
  p256: '1.2.840.10045.3.1.7',

  commonName: '2.5.4.3',
  organization: '2.5.4.10',
  emailAddress: '1.2.840.113549.1.9.1',
  subjectKeyId: '2.5.29.14',
  keyUsage: '2.5.29.15',
  subjectAltName: '2.5.29.17',
  nameConstraints: '2.5.29.30',
  basicConstraints: '2.5.29.19',
  crlNumber: '2.5.29.20',
  certificatePolicies: '2.5.29.32',
  anyPolicy: '2.5.29.32.0',
  authorityKeyId: '2.5.29.35',
  extendedKeyUsage: '2.5.29.37',
  timeStamping: '1.3.6.1.5.5.7.3.8',
  ocspNoCheck: '1.3.6.1.5.5.7.48.1.5',
  ocspSigning: '1.3.6.1.5.5.7.3.9',
} as const;

export const HASH_BY_OID: Readonly<Record<string, HashName>> = {
  '1.3.14.3.2.26': 'sha1',
  [OID.ripemd160]: 'ripemd160',
  [OID.sha256]: 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
  '2.16.840.1.101.3.4.2.4': 'sha224',
  '2.16.840.1.101.3.4.2.7': 'sha3-224',
  '2.16.840.1.101.3.4.2.8': 'sha3-256',
  '2.16.840.1.101.3.4.2.9': 'sha3-384',
  '2.16.840.1.101.3.4.2.10': 'sha3-512',
  '2.16.840.1.101.3.4.2.12': 'shake256',
  '2.16.840.1.101.3.4.2.18': 'shake256',
};

/** "Plain ECDSA" is BSI's form, whose value is `r‖s` instead of DER. */
export type SignatureKind =
  'RSA' | 'RSA-PSS' | 'DSA' | 'ECDSA' | 'plain ECDSA' | 'Ed25519' | 'Ed448';

type Named = [string, readonly [SignatureKind, HashName?]];

const numbered = (arc: string, first: number, kind: SignatureKind, hashes: HashName[]): Named[] =>
  hashes.map((hash, i) => [`${arc}.${first + i}`, [kind, hash]]);
const SHA3: HashName[] = ['sha3-224', 'sha3-256', 'sha3-384', 'sha3-512'];

/** The kind of each signature algorithm, and its hash where the OID names one. */
export const SIGNATURE_BY_OID: Readonly<Record<string, Named[1]>> = Object.fromEntries<Named[1]>([
  [OID.rsa, ['RSA']],
  [OID.rsaPss, ['RSA-PSS']],
  ['1.2.840.113549.1.1.5', ['RSA', 'sha1']],
  ['1.3.14.3.2.29', ['RSA', 'sha1']],
  ...numbered('1.2.840.113549.1.1', 11, 'RSA', ['sha256', 'sha384', 'sha512', 'sha224']),
  ...numbered('2.16.840.1.101.3.4.3', 13, 'RSA', SHA3),
  ['1.3.36.3.3.1.2', ['RSA', 'ripemd160']],
  [OID.dsa, ['DSA']],
  ['1.2.840.10040.4.3', ['DSA', 'sha1']],
  ['1.3.14.3.2.27', ['DSA', 'sha1']],
  ...numbered('2.16.840.1.101.3.4.3', 1, 'DSA', ['sha224', 'sha256', 'sha384', 'sha512', ...SHA3]),
  ['1.3.36.3.3.2.2', ['ECDSA', 'ripemd160']],
  [OID.ecPublicKey, ['ECDSA']],
  ['1.2.840.10045.4.1', ['ECDSA', 'sha1']],
  ...numbered('1.2.840.10045.4.3', 1, 'ECDSA', ['sha224', 'sha256', 'sha384', 'sha512']),
  ...numbered('2.16.840.1.101.3.4.3', 9, 'ECDSA', SHA3),
  ...numbered('0.4.0.127.0.7.1.1.4.1', 1, 'plain ECDSA', [
    'sha1',
    'sha224',
    'sha256',
    'sha384',
    'sha512',
    'ripemd160',
  ]),
  ['1.3.101.112', ['Ed25519']],
  ['1.3.101.113', ['Ed448']],
]);
