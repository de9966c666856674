// The names for which a CA may issue (RFC 5280, 4.2.1.10).
import { equalBytes, toLatin1 } from './bytes.ts';
import type { Certificate } from './certificate.ts';
import * as der from './der.ts';
import { relativeNamesOf, textOf } from './names.ts';
import { OID } from './oids.ts';
import { bodyOf, encodingOf, isTagged, membersOf, readTlv, type Tlv } from './tlv.ts';

/** "Unknown" is for a name or a constraint that cannot be read or compared. */
export type NameVerdict = 'permitted' | 'forbidden' | 'unknown';

/** A GeneralName: the number of its form, and its content. */
interface GeneralName {
  form: number;
  value: Uint8Array;
}

const FORM = { other: 0, email: 1, dns: 2, directory: 4, uri: 6, address: 7 };
const SMTP_UTF8_MAILBOX = '1.3.6.1.5.5.7.8.9';
/** Names times constraints. A certificate could otherwise ask for billions. */
const MAX_COMPARISONS = 50_000;

/** For each form, whether a name lies within a subtree. Each throws where it cannot tell. */
const IS_WITHIN: Record<number, (name: Uint8Array, base: Uint8Array) => boolean> = {
  [FORM.email]: (name, base) => isMailboxWithin(asciiOf(name), asciiOf(base)),
  [FORM.dns]: (name, base) => isDomainWithin(hostOf(asciiOf(name)), asciiOf(base).toLowerCase()),
  [FORM.directory]: isDirectoryWithin,
  [FORM.uri]: (name, base) => isHostWithin(hostOfUri(asciiOf(name)), asciiOf(base)),
  [FORM.address]: isAddressWithin,
};

/** Whether an authority's name constraints allow every name of a certificate below it. */
export function judgeNames(authority: Certificate, certificate: Certificate): NameVerdict {
  if (!authority.nameConstraints) return 'permitted';
  try {
    const lists = membersOf(readTlv(authority.nameConstraints));
    if (lists.length === 0 || lists.some((list) => !isTagged(list, 0) && !isTagged(list, 1)))
      return 'unknown';
    const permitted = subtreesOf(lists, 0);
    const excluded = subtreesOf(lists, 1);
    const names = namesOf(certificate);
    if (names.length * (permitted.length + excluded.length) > MAX_COMPARISONS) return 'unknown';
    return names.every((name) => isAllowed(name, permitted, excluded)) ? 'permitted' : 'forbidden';
  } catch {
    return 'unknown';
  }
}

/** Constraints bind only names of their own form. */
function isAllowed(name: GeneralName, permitted: GeneralName[], excluded: GeneralName[]): boolean {
  const hasSameForm = ({ form }: GeneralName): boolean => form === name.form;
  const holdsName = (base: GeneralName): boolean => {
    const isWithin = IS_WITHIN[name.form];
    if (!isWithin) throw new Error('Names of this form cannot be compared.');
    return isWithin(name.value, base.value);
  };
  const allowing = permitted.filter(hasSameForm);
  if (excluded.filter(hasSameForm).some(holdsName)) return false;
  return allowing.length === 0 || allowing.some(holdsName);
}

function subtreesOf(lists: Tlv[], number: number): GeneralName[] {
  const subtrees = lists.filter((list) => isTagged(list, number)).flatMap(membersOf);
  return subtrees.map((subtree) => {
    const [base, ...distances] = membersOf(subtree);
    const isDefault = (value: Tlv): boolean => isTagged(value, 0) && !bodyOf(value).some(Boolean);
    if (!base || !distances.every(isDefault)) throw new Error('A subtree has no distances.');
    return generalName(base);
  });
}

function generalName(name: Tlv): GeneralName {
  if (name.tag >> 6 !== 2) throw new Error('A GeneralName was expected.');
  const form = name.tag & 0x1f;
  const [type, wrapped] = form === FORM.other ? membersOf(name) : [];
  // RFC 8398 puts an address with other letters than ASCII under the constraints for addresses.
  if (type && equalBytes(encodingOf(type), der.oid(SMTP_UTF8_MAILBOX)))
    return { form: FORM.email, value: bodyOf(membersOf(wrapped)[0]) };
  return { form, value: bodyOf(name) };
}

/** An address in the subject counts even beside alternative names, since reports show it. */
function namesOf({ subjectDer, alternativeNames }: Certificate): GeneralName[] {
  const names = alternativeNames ? membersOf(readTlv(alternativeNames)).map(generalName) : [];
  const attributes = membersOf(readTlv(subjectDer)).flatMap(membersOf);
  if (attributes.length > 0) names.push({ form: FORM.directory, value: subjectDer });
  for (const [type, value] of attributes.map(membersOf)) {
    if (value && equalBytes(encodingOf(type), der.oid(OID.emailAddress))) {
      const isText = textOf(value) !== undefined;
      names.push({ form: FORM.email, value: isText ? bodyOf(value) : new Uint8Array() });
    }
  }
  return names;
}

function asciiOf(bytes: Uint8Array): string {
  const text = toLatin1(bytes);
  if (!/^[!-~]*$/.test(text)) throw new Error('Printable ASCII was expected.');
  return text;
}

/** A final dot names the same host, and must not lead around an exclusion. */
function hostOf(text: string): string {
  if (!text || text.endsWith('.')) throw new Error('A host name was expected.');
  return text.toLowerCase();
}

function hostOfUri(uri: string): string {
  const [, host = ''] = /^[a-z][a-z\d+.-]*:\/\/([\w.-]+)(?::\d*)?(?:[/?#]|$)/i.exec(uri) ?? [];
  if (/^[\d.]+$/.test(host)) throw new Error('A host name was expected.');
  return hostOf(host);
}

/** `example.org` is that host alone, and `.example.org` every host below it. */
function isHostWithin(host: string, base: string): boolean {
  const wanted = hostOf(base);
  return wanted.startsWith('.') ? host.endsWith(wanted) : host === wanted;
}

function isDomainWithin(host: string, base: string): boolean {
  return base === '' || isHostWithin(host, base) || host.endsWith(`.${base}`);
}

function isMailboxWithin(address: string, base: string): boolean {
  const [local, host, more] = address.split('@');
  if (!local || !host || more !== undefined) throw new Error('An address was expected.');
  const at = base.indexOf('@');
  if (at > 0 && local !== base.slice(0, at)) return false;
  return isHostWithin(hostOf(host), base.slice(at + 1));
}

function isDirectoryWithin(name: Uint8Array, base: Uint8Array): boolean {
  const parts = relativeNamesOf(name);
  return relativeNamesOf(base).every((part, i) => part === parts[i]);
}

/** The base is an address followed by its mask. */
function isAddressWithin(address: Uint8Array, base: Uint8Array): boolean {
  if (![4, 16].includes(address.length) || ![8, 32].includes(base.length))
    throw new Error('An IP address was expected.');
  if (base.length !== 2 * address.length) return false;
  const mask = base.subarray(address.length);
  return address.every((byte, i) => ((byte ^ (base[i] ?? 0)) & (mask[i] ?? 0)) === 0);
}
