import { refuse } from '../decider.ts';
import type { Recorded } from '../envelope/state.ts';
import type { Completion } from './events.ts';
import type { RequestField } from './fields.ts';

export const REQUEST_STATUSES = [
  'pending',
  'completed',
  'declined',
  'cancelled',
  'expired',
] as const;
export type RequestStatus = (typeof REQUEST_STATUSES)[number];

/** Someone who is asked to sign. Their name and address are in the request's encrypted part. */
export interface Recipient {
  /** Their place in the order of signing, from 1. */
  position: number;
  /** Changes when the address does, which ends the old link. */
  linkId: string;
  fields: RequestField[];
  /** Changes each time that their turn opens. Only an envelope of the newest counts. */
  turnId?: string;
  signed?: { envelopeId: string; finalSha256: string; at: string };
  /** The encrypted parts of the last correction, and of their refusal. */
  encryptedAddress?: string;
  encryptedReason?: string;
  /** A signature of theirs was withdrawn, so they are asked again rather than invited. */
  hasSignedBefore?: boolean;
  hasDeclined?: boolean;
  /** The last mail to them was refused for good. */
  isUnreachable?: boolean;
}

/**
 * A mail that the events call for, and that has not gone out. `to` is a position, or 0 for the
 * sender.
 */
export interface DueMail {
  id: number;
  to: number;
  kind:
    | 'invitation'
    | 'again'
    | 'reminder'
    | 'withdrawn'
    | 'undone'
    | Exclude<RequestStatus, 'pending'>;
}

/** The state of a request. It is stored as JSON, so a member's name is part of the format. */
export interface SigningRequest {
  id: string;
  documentSha256: string;
  senderHmac: string;
  createdAt: string;
  lifeSeconds: number;
  expiresAt: string;
  /** As last recorded. `requestStatus` also knows the time. */
  status: RequestStatus;
  encrypted?: string;
  recipients: Recipient[];
  /** Versions whose turn was done again, or had ended. */
  supersededHashes: string[];
  /** More than one where a turn was done again after completion. */
  completions: Recorded<Completion>[];
  /** Every envelope whose outcome is recorded. */
  envelopeIds: string[];
  outbox: DueMail[];
  /** How many mails were ever called for, and so the newest id. */
  mailCount: number;
}

/** Nothing before the first event. */
export type RequestState = SigningRequest | undefined;

/** Refuses a request that was never created. */
export const knownRequest = (state: RequestState): SigningRequest =>
  state ?? refuse('request_not_found', 'There is no such request.');

/** The status at a time: a request expires by the clock, before an event says so. */
export const requestStatus = ({ status, expiresAt }: SigningRequest, now: string): RequestStatus =>
  status === 'pending' && now > expiresAt ? 'expired' : status;

/** The first who has not signed, whether or not the request is still open. */
export const nextRecipient = ({ recipients }: SigningRequest): Recipient | undefined =>
  recipients.find(({ signed }) => !signed);

/** The hash of the file that a recipient must be given, once those before them have signed. */
export const expectedHash = (
  { recipients, documentSha256 }: SigningRequest,
  position: number,
): string | undefined =>
  position === 1 ? documentSha256 : recipients[position - 2]?.signed?.finalSha256;
