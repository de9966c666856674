// The lists that an operator supplies go into signed files, where every verifier believes them.
// So we read them first.
import {
  isSameName,
  pemBlocks,
  readRevocationList,
  toLatin1,
  type Certificate,
  type RevocationList,
} from '@freesign/crypto';
import { ServiceFault } from './service-fault.ts';

const DER_SEQUENCE = 0x30;

/** What some lists say of some certificates. */
export interface Judgement {
  /** Those from the issuer of one of the certificates, expired or not. */
  own: RevocationList[];
  /** A sentence on a certificate that one of them lists. An expired list proves that too. */
  revocation: string | undefined;
  /** The certificates, roots aside, of which no current list speaks. */
  uncovered: Certificate[];
}

const dayOf = (date: Date | undefined): string => date?.toISOString().slice(0, 10) ?? '';

/** The lists in a file: one in DER, or any number in PEM. */
export function readListFile(file: Uint8Array): RevocationList[] {
  const none = 'It holds no revocation list, neither as PEM nor as DER.';
  try {
    const all = file[0] === DER_SEQUENCE ? [file] : pemBlocks(toLatin1(file), 'X509 CRL');
    if (all.length > 0) return all.map(readRevocationList);
  } catch (cause) {
    throw new Error(none, { cause });
  }
  throw new Error(none);
}

export function hasExpired({ nextUpdate }: RevocationList): boolean {
  return nextUpdate !== undefined && nextUpdate.getTime() < Date.now();
}

/** Those that may go into a file that is signed now. */
export function currentOf(lists: readonly RevocationList[]): Uint8Array[] {
  return lists.filter((list) => !hasExpired(list)).map(({ der }) => der);
}

/** Continues a sentence about a list. */
export function expiryOfList({ nextUpdate }: RevocationList): string {
  return `expired on ${dayOf(nextUpdate)}. It is left out, so signatures are B-T and not B-LT.`;
}

export function expiredFile(setting: string, list: RevocationList): ServiceFault {
  const says = `The revocation list ${expiryOfList(list)}`;
  return new ServiceFault(setting, says, "Fetch the issuer's current list, and restart.");
}

export async function judgeLists(
  lists: readonly RevocationList[],
  certificates: readonly Certificate[],
): Promise<Judgement> {
  const own = new Set<RevocationList>();
  const uncovered: Certificate[] = [];
  let revocation: string | undefined;
  for (const certificate of certificates) {
    const speaking = await listsAbout(certificate, lists, certificates);
    for (const list of speaking) own.add(list);
    // Nothing revokes a root.
    if (isSameName(certificate.subjectDer, certificate.issuerDer)) continue;
    if (speaking.every(hasExpired)) uncovered.push(certificate);
    const at = speaking.map((list) => list.revokedAt(certificate)).find(Boolean);
    if (at) revocation = `the certificate "${certificate.name}" was revoked on ${dayOf(at)}.`;
  }
  return { own: [...own], revocation, uncovered };
}

/** Chains often come without their root. Then the name alone must do, and a reader has the key. */
async function listsAbout(
  { issuerDer }: Certificate,
  lists: readonly RevocationList[],
  certificates: readonly Certificate[],
): Promise<RevocationList[]> {
  const issuers = certificates.filter(({ subjectDer }) => isSameName(subjectDer, issuerDer));
  const found: RevocationList[] = [];
  for (const list of lists.filter((each) => isSameName(each.issuerDer, issuerDer))) {
    const signatures = await Promise.all(issuers.map((issuer) => list.isSignedBy(issuer)));
    if (issuers.length === 0 || signatures.includes(true)) found.push(list);
  }
  return found;
}
