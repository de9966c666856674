import { dateOf, readBer } from './asn1.ts';
import { toHex } from './bytes.ts';
import type { Certificate } from './certificate.ts';
import { isSameName } from './names.ts';
import { signatureCheckOf, type RevocationSource } from './revocation-source.ts';
import { bodyOf, eachMember, encodingOf, membersOf, readTlv, TAG, type Tlv } from './tlv.ts';

const isTime = ({ tag }: Tlv): boolean => tag === TAG.utcTime || tag === TAG.generalizedTime;
const timeOf = (value: Tlv | undefined): Date => dateOf(readBer(encodingOf(value)));

/** A revocation list. Its entries, which can be a million, are searched where they lie. */
export function readCrl(der: Uint8Array): RevocationSource {
  const parts = membersOf(readTlv(der));
  const fields = membersOf(parts[0]);
  const [, issuerName, entries] = fields.filter(({ tag }) => tag === TAG.sequence);
  const [thisUpdate, nextUpdate] = fields.filter(isTime).map(timeOf);
  if (!thisUpdate) throw new Error('A time was expected.');
  const name = encodingOf(issuerName);
  const isSignedBy = signatureCheckOf(parts);
  const searched = new Map<string, Date | undefined>();

  return async (certificate, issuer) => {
    if (!isSameName(name, certificate.issuerDer) || !(await isSignedBy(issuer))) return undefined;
    const serial = toHex(certificate.serial);
    try {
      if (!searched.has(serial)) searched.set(serial, revocationTime(entries, certificate));
    } catch {
      return undefined;
    }
    return { revokedAt: searched.get(serial), thisUpdate, nextUpdate };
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
