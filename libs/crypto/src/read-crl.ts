import { dateOf, readBer } from './asn1.ts';
import { toHex } from './bytes.ts';
import type { Certificate } from './certificate.ts';
import { isSameName } from './names.ts';
import { signatureCheckOf, type RevocationSource } from './revocation-source.ts';
import { bodyOf, eachMember, encodingOf, membersOf, readTlv, TAG, type Tlv } from './tlv.ts';

const isTime = ({ tag }: Tlv): boolean => tag === TAG.utcTime || tag === TAG.generalizedTime;
const timeOf = (value: Tlv | undefined): Date => dateOf(readBer(encodingOf(value)));

/** A revocation list. Its entries, which can be a million, are searched where they lie. */
export interface RevocationList {
  der: Uint8Array;
  issuerDer: Uint8Array;
  thisUpdate: Date;
  nextUpdate: Date | undefined;
  isSignedBy(issuer: Certificate): Promise<boolean>;
  /** By the serial number alone, whoever issued it. It throws where the entries are damaged. */
  revokedAt(certificate: Certificate): Date | undefined;
}

/** Parses a list in DER, and judges nothing. */
export function readRevocationList(der: Uint8Array): RevocationList {
  const parts = membersOf(readTlv(der));
  const fields = membersOf(parts[0]);
  const [, issuerName, entries] = fields.filter(({ tag }) => tag === TAG.sequence);
  const [thisUpdate, nextUpdate] = fields.filter(isTime).map(timeOf);
  if (!thisUpdate) throw new Error('A time was expected.');
  const searched = new Map<string, Date | undefined>();
  return {
    der,
    issuerDer: encodingOf(issuerName),
    thisUpdate,
    nextUpdate,
    isSignedBy: signatureCheckOf(parts),
    revokedAt(certificate) {
      const serial = toHex(certificate.serial);
      if (!searched.has(serial)) searched.set(serial, revocationTime(entries, certificate));
      return searched.get(serial);
    },
  };
}

/** A revocation list as a source of answers. */
export function readCrl(der: Uint8Array): RevocationSource {
  const list = readRevocationList(der);
  const { issuerDer, thisUpdate, nextUpdate } = list;
  return async (certificate, issuer) => {
    if (!isSameName(issuerDer, certificate.issuerDer) || !(await list.isSignedBy(issuer))) {
      return undefined;
    }
    try {
      return { revokedAt: list.revokedAt(certificate), thisUpdate, nextUpdate };
    } catch {
      return undefined;
    }
  };
}

/** Throws where the list is damaged and the certificate was not found before the damage. */
function revocationTime(entries: Tlv | undefined, certificate: Certificate): Date | undefined {
  const wanted = withoutLeadingZeros(certificate.serial);
  let revokedAt: Date | undefined;
  try {
    eachMember(entries, (entry) => {
      const [serial, time] = membersOf(entry);
      if (serial?.tag !== TAG.integer) throw new Error('A serial number was expected.');
      if (revokedAt || !isNumber(serial, wanted)) return;
      // Should the entry's time be unreadable, the certificate was never good.
      revokedAt = certificate.notBefore;
      revokedAt = timeOf(time);
    });
  } catch (error) {
    if (!revokedAt) throw error;
  }
  return revokedAt;
}

function isNumber(integer: Tlv, wanted: Uint8Array): boolean {
  // Nearly every entry differs in its last byte, and is passed over without a view of its own.
  if (integer.bytes[integer.contentEnd - 1] !== wanted[wanted.length - 1]) return false;
  const found = withoutLeadingZeros(bodyOf(integer));
  return found.length === wanted.length && found.every((byte, i) => byte === wanted[i]);
}

function withoutLeadingZeros(bytes: Uint8Array): Uint8Array {
  const first = bytes.findIndex(Boolean);
  return bytes.subarray(first === -1 ? -1 : first);
}
