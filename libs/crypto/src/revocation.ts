import { OID } from './oids.ts';
import { derValues, type Cms } from './read-cms.ts';
import { readCrl } from './read-crl.ts';
import { readOcsp } from './read-ocsp.ts';
import type { RevocationSource } from './revocation-source.ts';
import { encodingOf, isTagged, membersOf, readTlv } from './tlv.ts';

export type { RevocationSource, RevocationStatus } from './revocation-source.ts';

/** What cannot be read is left out. */
export function readRevocationData({
  crls,
  ocspResponses,
}: {
  crls: readonly Uint8Array[];
  ocspResponses: readonly Uint8Array[];
}): RevocationSource[] {
  return [
    ...crls.flatMap((der) => orNone(() => [readCrl(der)])),
    ...ocspResponses.flatMap((der) => orNone(() => [readOcsp(der)])),
  ];
}

/** Acrobat keeps revocation data in an attribute of its own. */
export function revocationDataOf({ crls, signed, unsigned }: Cms): RevocationSource[] {
  const archived = [signed, unsigned]
    .flatMap((attributes) => derValues(attributes, OID.adobeRevocationInfo))
    .flatMap((der) => orNone(() => membersOf(readTlv(der))));
  const list = (tag: number): Uint8Array[] =>
    archived
      .filter((member) => isTagged(member, tag))
      .flatMap((member) => orNone(() => membersOf(membersOf(member)[0]).map(encodingOf)));
  return readRevocationData({ crls: [...crls, ...list(0)], ocspResponses: list(1) });
}

function orNone<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    return [];
  }
}
