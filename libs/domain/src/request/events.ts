// Addresses, names, the title and a reason for declining are in each event's encrypted part.
// `position` counts from 1.
import type { DomainEvent } from '../decider.ts';
import type { PersonErased } from '../erasure.ts';
import type { RequestField } from './fields.ts';
import type { DueMail, SigningOrder } from './state.ts';

/** The file that everyone has signed, and their envelopes in the order of signing. */
export interface Completion {
  final_pdf_sha256: string;
  verification_code: string;
  envelope_ids: string[];
}

type Created = {
  request_id: string;
  document_sha256: string;
  sender_hmac: string;
  life_seconds: number;
  recipients: { link_id: string; fields: RequestField[] }[];
};

/** What the sender chose beyond a title and recipients. */
export interface ChosenTerms {
  prepared: boolean;
  order: SigningOrder;
  copy_count: number;
  /** The recipients whose address is the sender's. */
  sender_positions: number[];
  expires_at?: string;
  remind_every_days?: number;
  /** Makes the request a carried one. */
  file?: { link_id: string; upload_id: string; size: number };
}

type StoredPart = { upload_id: string; size: number; final_pdf_sha256: string };

/** What only a carried request records. `by` is as a mail's `to`. */
export type CarriageEvent =
  | DomainEvent<'link.opened', { by?: number }>
  | DomainEvent<'link.replaced', { link_id: string }>
  | DomainEvent<'turn.held', { position: number; envelope_id: string; until: string }>
  /** Of the envelope that has the hold. */
  | DomainEvent<'part.stored', StoredPart>
  | DomainEvent<'result.fetched', { by: number }>
  | DomainEvent<'files.expiring', object>
  | DomainEvent<'files.deleted', object>
  | DomainEvent<'files.purged', object>;

/** `who` is as a mail's `to`. The data keys go after these, with a `person.erased`. */
export type ErasureEvent =
  | DomainEvent<'parties.erased', { who: number[] }>
  /** The receipts stay until then. The encrypted part has the events that a bundle needs. */
  | DomainEvent<'proof.kept', { until: string }>
  | DomainEvent<'proof.erased', object>
  | PersonErased;

export type RequestEvent =
  | ErasureEvent
  | CarriageEvent
  /** Follows the creation at once. From then on, only `mail.due` calls for mail. */
  | DomainEvent<'request.terms_set', ChosenTerms>
  | DomainEvent<'request.reminded', object>
  /** `by` is a position, or 0 for the sender. */
  | DomainEvent<'request.confirmed', { by: number; final_pdf_sha256: string }>
  | DomainEvent<'turn.disputed', { position: number; by: number }>
  /** Comes before the reset of a completed request's turn, which `request.restored` undoes. */
  | DomainEvent<'request.reopened', object>
  | DomainEvent<'request.restored', object>
  | DomainEvent<'mail.due', { kind: DueMail['kind']; to: number[]; about?: number }>
  | DomainEvent<'request.created', Created>
  | DomainEvent<'turn.opened', { position: number; turn_id: string }>
  | DomainEvent<'turn.signed', { position: number; envelope_id: string; final_pdf_sha256: string }>
  /** An envelope was finalized after its turn had been withdrawn. */
  | DomainEvent<'turn.ignored', { envelope_id: string; final_pdf_sha256: string }>
  | DomainEvent<'turn.declined', { position: number }>
  /** This turn, and every later one, is to be done again. */
  | DomainEvent<'turn.reset', { position: number }>
  | DomainEvent<'recipient.reminded', { position: number }>
  | DomainEvent<'recipient.corrected', { position: number; link_id: string; is_sender?: boolean }>
  | DomainEvent<'request.cancelled', object>
  | DomainEvent<'request.expired', object>
  | DomainEvent<'request.completed', Completion>
  | DomainEvent<'mail.sent', { mail_id: number }>
  | DomainEvent<'mail.refused', { mail_id: number }>;
