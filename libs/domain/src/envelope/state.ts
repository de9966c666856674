import type { P256Jwk } from '@freesign/crypto';
import type { Challenge } from '../challenge.ts';
import { refuse } from '../decider.ts';
import { Erased } from '../erasure.ts';
import type { Finalization, Invitation, Seal, Signature } from './events.ts';

/** An event's data, with its time and its unserved part. */
export type Recorded<Data> = Data & { at: string; encrypted?: string };

/** One address in an envelope, and how far it has come. */
export interface SignerState {
  id: string;
  emailHmac: string;
  challenge?: Challenge;
  signature?: Recorded<Signature & { request_fingerprint?: object }>;
  /** In place of `signature`: all that a table holds of it, and all that an erasure leaves. */
  trace?: { at: string; verification_code: string };
  seals: Recorded<Seal>[];
  erasedAt?: string;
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
  /** When someone in it was first erased. */
  erasedAt?: string;
  /** When whoever opened it was erased. Their session key went with them, so it cannot go on. */
  closedAt?: string;
}

/**
 * The owner of what an envelope records before it knows an address. It goes with the first signer.
 */
export const OPENER = 'opener';

/** Whether the signer has signed, also where the signature itself is not at hand. */
export function hasSignature({ signature, trace }: SignerState): boolean {
  return signature !== undefined || trace !== undefined;
}

/** Refuses an envelope whose opener is erased. */
export function mustNotBeClosed({ closedAt }: Envelope): void {
  if (closedAt) throw new Erased(closedAt, 'This envelope');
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
  if (envelope.signers.some(hasSignature)) return 'signed';
  if (now > envelope.expiresAt) return 'expired';
  return envelope.signers.some(({ challenge }) => challenge) ? 'otp_sent' : 'draft';
}

/** Refuses an envelope that was never created. */
export function existing(state: EnvelopeState): Envelope {
  return state ?? refuse('not_found', 'There is no envelope with this id.');
}
