// The algorithms of XML signatures (RFC 9231) that a list may use. SHA-1 is not among them.
import { namedAlgorithm, type HashName } from '@freesign/crypto';
import { quoted, refused } from '../refusal.ts';
import type { CanonicalForm } from './canonical.ts';
import { attributeOf, select, type XmlElement } from './tree.ts';

type Algorithm = Parameters<typeof namedAlgorithm>;

const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const MORE_2007 = 'http://www.w3.org/2007/05/xmldsig-more#';
const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const MAX_PREFIXES = 64;
const SHA2 = ['sha256', 'sha384', 'sha512'] as const;
const SHA3 = ['sha3-256', 'sha3-384', 'sha3-512'] as const;

const DIGESTS = new Map<string, HashName>([
  ['http://www.w3.org/2001/04/xmlenc#sha256', 'sha256'],
  [`${MORE}sha384`, 'sha384'],
  ['http://www.w3.org/2001/04/xmlenc#sha512', 'sha512'],
  ...SHA3.map((hash) => [MORE_2007 + hash, hash] as const),
]);

const SIGNATURES = new Map<string, Algorithm>([
  ...SHA2.map((hash): [string, Algorithm] => [`${MORE}rsa-${hash}`, ['RSA', hash]]),
  ...SHA2.map((hash): [string, Algorithm] => [`${MORE}ecdsa-${hash}`, ['plain ECDSA', hash]]),
  ...[...SHA2, ...SHA3].map((hash): [string, Algorithm] => [
    `${MORE_2007}${hash}-rsa-MGF1`,
    ['RSA-PSS', hash],
  ]),
]);

const IS_EXCLUSIVE = new Map([
  [EXCLUSIVE, true],
  [`${EXCLUSIVE}WithComments`, true],
  [INCLUSIVE, false],
  [`${INCLUSIVE}#WithComments`, false],
]);

function named<Value>(table: Map<string, Value>, method: XmlElement | undefined): Value {
  const uri = attributeOf(method, 'Algorithm') ?? '';
  const value = table.get(uri);
  if (value !== undefined) return value;
  throw refused(`is signed with an algorithm that is weak or unknown: ${quoted(uri)}.`);
}

export const hashOf = (method: XmlElement | undefined): HashName => named(DIGESTS, method);

export function signatureAlgorithmOf(
  method: XmlElement | undefined,
): ReturnType<typeof namedAlgorithm> {
  return namedAlgorithm(...named(SIGNATURES, method));
}

export const isCanonicalization = (transform: XmlElement): boolean =>
  IS_EXCLUSIVE.has(attributeOf(transform, 'Algorithm') ?? '');

/** Where a signature names no form, it means the inclusive one. */
export function canonicalFormOf(method: XmlElement | undefined): CanonicalForm {
  if (!method) return { isExclusive: false, inclusivePrefixes: [] };
  const list = attributeOf(select(method, EXCLUSIVE, 'InclusiveNamespaces')[0], 'PrefixList');
  const prefixes = list?.match(/\S+/g)?.slice(0, MAX_PREFIXES) ?? [];
  return {
    isExclusive: named(IS_EXCLUSIVE, method),
    inclusivePrefixes: prefixes.map((prefix) => (prefix === '#default' ? '' : prefix)),
  };
}
