// Who is in a request, from what erasures have left of its encrypted parts.
import { copiesOf, erasedOn, SENDER, type Recipient, type SigningRequest } from '@freesign/domain';
import type { Secrets } from '../../platform/keys/secrets.ts';
import { erasedParty, partyAt, type Parties, type Party } from './parties.ts';
import { ownerName, type SendersPart } from './request-kind.ts';

/** Throws unless an erasure explains that something is missing. */
export function whenErased({ id, keysErasedAt }: SigningRequest): string {
  if (!keysErasedAt) throw new Error(`An event of ${id} lacks its encrypted part.`);
  return keysErasedAt;
}

function sendersPartErased(at: string): SendersPart {
  return { title: erasedOn(at), sender: erasedParty(at) };
}

/** From each person's own copy, once the part that named everyone is gone. */
function fromCopies(request: SigningRequest): Parties {
  const at = whenErased(request);
  const linkIds = request.recipients.map((each) => each.pastLinkIds?.[0] ?? each.linkId);
  const copyOf = (who: number): object | undefined => request.parts?.[ownerName(who, linkIds)];
  const party = (who: number): Party => (copyOf(who) as Party | undefined) ?? erasedParty(at);
  return {
    ...((copyOf(SENDER) as SendersPart | undefined) ?? sendersPartErased(at)),
    recipients: request.recipients.map(({ position }) => party(position)),
    copies: copiesOf(request).map(party),
  };
}

/** With the addresses as they are after any correction. */
export function readParties(request: SigningRequest, secrets: Secrets): Parties {
  const { id, encrypted, erasure } = request;
  const original = encrypted ? secrets.decrypt<Parties>(id, encrypted) : fromCopies(request);
  const corrected = ({ position, pastLinkIds, encryptedAddress }: Recipient): Party => {
    const party = partyAt(original, position);
    if (!pastLinkIds) return party;
    if (!encryptedAddress) return erasedParty(whenErased(request));
    // The first release kept only the address in a correction.
    const correction = secrets.decrypt<Partial<Party> & { email: string }>(id, encryptedAddress);
    return { ...correction, name: correction.name ?? party.name };
  };
  // The event that names them comes before their keys go, and counts at once.
  const unlessErased = (party: Party, who: number): Party => {
    const at = erasure?.parties[who];
    return at ? erasedParty(at) : party;
  };
  const senderErasedAt = erasure?.parties[SENDER];
  return {
    ...(senderErasedAt ? sendersPartErased(senderErasedAt) : original),
    recipients: request.recipients.map((each) => unlessErased(corrected(each), each.position)),
    copies: original.copies?.map((party, index) => unlessErased(party, -index - 1)),
  };
}
