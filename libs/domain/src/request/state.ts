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

export interface Recipient {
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
  hasSignedBefore?: boolean;
  hasDeclined?: boolean;
  isUnreachable?: boolean;
}

/** A mail that the events call for, and that has not gone out. `to` is a position, or 0 for the sender. */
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

export interface SigningRequest {
  id: string;
  documentSha256: string;
  senderHmac: string;
  createdAt: string;
  lifeSeconds: number;
  expiresAt: string;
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
  mailCount: number;
}

export type RequestState = SigningRequest | undefined;

export const knownRequest = (state: RequestState): SigningRequest =>
  state ?? refuse('request_not_found', 'There is no such request.');

export const requestStatus = ({ status, expiresAt }: SigningRequest, now: string): RequestStatus =>
  status === 'pending' && now > expiresAt ? 'expired' : status;

export const nextRecipient = ({ recipients }: SigningRequest): Recipient | undefined =>
  recipients.find(({ signed }) => !signed);

/** The hash of the file that a recipient must be given, once those before them have signed. */
export const expectedHash = (
  { recipients, documentSha256 }: SigningRequest,
  position: number,
): string | undefined =>
  position === 1 ? documentSha256 : recipients[position - 2]?.signed?.finalSha256;
