import type { P256Jwk } from '@freesign/crypto';
import type { Command } from '../decider.ts';
import type { Anchor, Invitation, Seal, Signature } from './events.ts';
import type { FinalClaim } from './payloads.ts';
import type { SealIntent, SignIntent } from './rules.ts';

/** Starts an envelope for one document, which it knows only by its hash. */
export type Create = Command<
  'create',
  {
    id: string;
    documentSha256: string;
    lifeSeconds: number;
    sessionKey?: P256Jwk;
    invitation?: Invitation;
    listed?: boolean;
  }
>;

/** Ties an envelope that was made without a session key to the first browser that opens it. */
export type BindSession = Command<'bindSession', { sessionKey: P256Jwk }>;

/** Adds a signer without mailing a code, as a passkey needs. */
export type AddSigner = Command<'addSigner', { newSignerId: string; emailHmac: string }>;

/** A code was mailed. It voids that signer's earlier one. */
export type RecordCode = Command<
  'recordCode',
  {
    newSignerId: string;
    emailHmac: string;
    challengeId: string;
    codeHmac: string;
    lifeSeconds: number;
  }
>;

/** A signer has typed a code. */
export type GuessCode = Command<
  'guessCode',
  { signerId: string; emailHmac: string; codeHmac: string }
>;

/** A code that was entered elsewhere, for the address that an envelope invites. */
export interface EnteredCode {
  /** The stream that recorded it: an earlier envelope, or a sender's login. */
  from: string;
  challengeId: string;
  verifiedAt: string;
  /** The hash of the session key on the device where it was entered. */
  sessionKeyHash: string;
  /** How long after it was entered it can still move. */
  lifeSeconds: number;
}

/** Lets a code that was entered on this device count in this envelope too. */
export type MoveCode = Command<
  'moveCode',
  { newSignerId: string; emailHmac: string; code: EnteredCode }
>;

/** The signer's device has signed the canonical payload. */
export type Sign = Command<
  'sign',
  SignIntent & {
    isSignatureValid: boolean;
    record: Omit<Signature, 'payload_hash' | 'canonical_payload'>;
    encrypted: string;
  }
>;

/** The server has signed the file's byte range for a signer. */
export type RecordSeal = Command<
  'seal',
  SealIntent & { seal: Omit<Seal, 'variant' | 'byterange_sha256'>; encrypted: string }
>;

/** News of a seal's OpenTimestamps submission. */
export type UpdateAnchor = Command<'updateAnchor', { anchor: Anchor }>;

/** The signer's device has signed the finished file's hash, which closes the envelope. */
export type Finalize = Command<
  'finalize',
  FinalClaim & {
    signerId: string;
    signature: string;
    isSignatureValid: boolean;
    encrypted: string;
  }
>;

export type EnvelopeCommand =
  | Create
  | BindSession
  | AddSigner
  | RecordCode
  | GuessCode
  | MoveCode
  | Sign
  | RecordSeal
  | UpdateAnchor
  | Finalize;
