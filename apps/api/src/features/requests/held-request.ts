// What a request holds about one address, in a form that can be handed to that person.
import {
  copiesOf,
  dataOf,
  positionsOf,
  SENDER,
  type AuditEvent,
  type RequestStatus,
  type SigningRequest,
} from '@freesign/domain';
import { addresseeOf, type Parties } from './parties.ts';
import { ownerName } from './request-kind.ts';

/** One place that the person has in a request. */
export interface HeldRole {
  role: 'sender' | 'signer' | 'copy';
  name: string;
  position?: number;
  /** The sender's own words, so only in their role. */
  title?: string;
  message?: string;
  signed_at?: string;
  opened_at?: string;
  fetched_at?: string;
  decline_reason?: string;
  dispute_reason?: string;
}

/** It names nobody else. */
export interface HeldRequest {
  request_id: string;
  created_at: string;
  /** Before the erasure, which ends a pending one. */
  status: RequestStatus;
  /** Empty where the sender has corrected the address, or only the receipt is left. */
  roles: HeldRole[];
  /** What their devices did, and what is kept of each device. */
  events: { type: string; at: string; country: string | null; fingerprint: unknown }[];
  /** Of the encrypted file, which an erasure deletes at once. */
  carried_bytes: number;
  /** How many other parties have not fetched the finished file, and would lose the way to it. */
  others_without_file: number;
  /** Until when the receipt, which names them, stays for the others. Null if it does not. */
  proof_kept_until: string | null;
}

/** Where the keys of one address stand in a request. */
export interface Stake {
  /** Their places, as a mail's `to`. */
  who: number[];
  /** False for an address that was corrected before it signed: the request goes on without it. */
  isParty: boolean;
  /** The keys that have something of theirs. */
  owners: string[];
}

/** `found` are the owners whose keys have the address. */
export function stakeOf(request: SigningRequest, found: string[]): Stake {
  // An erasure calls a redo off, which brings back the addresses from before it.
  const standing = request.beforeRedo?.recipients ?? request.recipients;
  const linkIds = standing.map(({ linkId }) => linkId);
  const who = [SENDER, ...positionsOf(standing), ...copiesOf(request)].filter((each) =>
    found.includes(ownerName(each, linkIds)),
  );
  const signedLinkIds = (request.signedLinks ?? []).map(({ linkId }) => linkId);
  const involved = [...signedLinkIds, ...request.recipients.map(({ linkId }) => linkId)];
  // A mistyped address lies beside their name. One that signed was someone else's.
  const mistyped = [...standing, ...request.recipients]
    .filter(({ linkId }) => found.includes(linkId))
    .flatMap(({ pastLinkIds = [] }) => pastLinkIds)
    .filter((linkId) => !signedLinkIds.includes(linkId));
  return {
    who,
    isParty: who.length > 0 || involved.some((linkId) => found.includes(linkId)),
    owners: [...new Set([...found, ...mistyped])],
  };
}

/** The reasons are the person's only where they wrote them. */
export function roleOf(
  request: SigningRequest,
  parties: Parties,
  who: number,
  reasons: { decline: string | null; dispute: string | null },
): HeldRole {
  const common = {
    name: addresseeOf(parties, who).name,
    opened_at: request.carriage?.opened[who],
    fetched_at: request.carriage?.fetched[who],
    dispute_reason: request.dispute?.by === who ? (reasons.dispute ?? undefined) : undefined,
  };
  if (who === SENDER) {
    return { role: 'sender', ...common, title: parties.title, message: parties.message };
  }
  if (who < 0) return { role: 'copy', ...common };
  return {
    role: 'signer',
    ...common,
    position: who,
    signed_at: request.recipients[who - 1]?.signed?.at,
    decline_reason: reasons.decline ?? undefined,
  };
}

export function traceOf(event: AuditEvent): HeldRequest['events'][number] {
  return {
    type: event.event_type,
    at: event.created_at,
    country: event.cf_country,
    fingerprint: dataOf(event).request_fingerprint ?? null,
  };
}
