import type { P256Jwk } from '@freesign/crypto';
import type { Challenge } from '../challenge.ts';
import { refuse } from '../decider.ts';
import type { Finalization, Invitation, Seal, Signature } from './events.ts';

/** An event's data, with its time and its unserved part. */
export type Recorded<Data> = Data & { at: string; encrypted?: string };

/** One address in an envelope, and how far it has come. */
export interface SignerState {
  id: string;
  emailHmac: string;
  challenge?: Challenge;
  signature?: Recorded<Signature & { request_fingerprint?: object }>;
  seals: Recorded<Seal>[];
}

/** The state of a ceremony. It is stored as JSON, so a member's name is part of the format. */
export interface Envelope {
  id: string;
  documentSha256: string;
  createdAt: string;
  updatedAt: string;
  expiresAt: string;
  session?: { key: P256Jwk; boundAt: string };
  invitation?: Invitation;
  /** The original's hash does not find it. */
  isUnlisted?: boolean;
  signers: SignerState[];
  final?: Recorded<Finalization> & { signerId: string };
}

/** Nothing before the first event. */
export type EnvelopeState = Envelope | undefined;

export const ENVELOPE_STATUSES = ['draft', 'otp_sent', 'signed', 'finalized', 'expired'] as const;

/** The status at a time. An envelope that holds a signature does not expire. */
export function envelopeStatus(
  envelope: Envelope,
  now: string,
): (typeof ENVELOPE_STATUSES)[number] {
  if (envelope.final) return 'finalized';
  if (envelope.signers.some(({ signature }) => signature)) return 'signed';
  if (now > envelope.expiresAt) return 'expired';
  return envelope.signers.some(({ challenge }) => challenge) ? 'otp_sent' : 'draft';
}

/** Refuses an envelope that was never created. */
export function existing(state: EnvelopeState): Envelope {
  return state ?? refuse('not_found', 'There is no envelope with this id.');
}
