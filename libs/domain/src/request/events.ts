// Addresses, names, the title and a reason for declining are in each event's encrypted part.
// `position` counts from 1.
import type { DomainEvent } from '../decider.ts';
import type { RequestField } from './fields.ts';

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

export type RequestEvent =
  | DomainEvent<'request.created', Created>
  | DomainEvent<'turn.opened', { position: number; turn_id: string }>
  | DomainEvent<'turn.signed', { position: number; envelope_id: string; final_pdf_sha256: string }>
  /** An envelope was finalized after its turn had been withdrawn. */
  | DomainEvent<'turn.ignored', { envelope_id: string; final_pdf_sha256: string }>
  | DomainEvent<'turn.declined', { position: number }>
  /** This turn, and every later one, is to be done again. */
  | DomainEvent<'turn.reset', { position: number }>
  | DomainEvent<'recipient.reminded', { position: number }>
  | DomainEvent<'recipient.corrected', { position: number; link_id: string }>
  | DomainEvent<'request.cancelled', object>
  | DomainEvent<'request.expired', object>
  | DomainEvent<'request.completed', Completion>
  | DomainEvent<'mail.sent', { mail_id: number }>
  | DomainEvent<'mail.refused', { mail_id: number }>;
