import type { DeviceKey } from '@freesign/crypto';
import type { CanonicalPayload } from '@freesign/domain';
import type { ConsentAnswer, FinalAnswer, SealAnswer, SignAnswer } from '@freesign/evidence';
import type { PreparedRevision, SignedFile } from './local-document.ts';
import type { SettledIntent } from './signature-plan.ts';

/** A passkey's answer. All members are base64url. */
export type Assertion = Record<
  'credential_id' | 'authenticator_data' | 'client_data_json' | 'signature',
  string
>;

/** Who signs, what they chose, and the consent text that they accepted. */
export interface Signer {
  id: string;
  emailHmac: string;
  intent: SettledIntent;
  consent: { version: string; sha256: string };
}

/** The text that a signer was shown and accepted: as it was served, or as a record holds it. */
export type AcceptedConsent = ConsentAnswer | Signer['consent'];

/** A recipient's turn in a request: the invitation's token, and the turn's id. */
export interface Turn {
  token: string;
  id: string;
}

/**
 * How far a ceremony has come. IndexedDB can hold it as it is, keys included. Members are in the
 * order of the steps.
 */
export interface CeremonyRecord {
  version: 1;
  envelopeId: string;
  documentSha256: string;
  /** Only for a recipient in a request. */
  turn?: Turn;
  /** Whether the original's hash finds the envelope, where this device chose that. */
  listed?: boolean;
  sessionKey: DeviceKey;
  signingKey: DeviceKey;
  signer?: Signer;
  payload?: CanonicalPayload;
  assertion?: Assertion;
  /** The server did not take the passkey, so the way on is a mailed code. */
  isPasskeyRefused?: boolean;
  signed?: SignAnswer;
  prepared?: PreparedRevision;
  seal?: SealAnswer;
  file?: SignedFile;
  final?: FinalAnswer;
}

/** The record of a ceremony whose every step is done. */
export type FinishedCeremony = CeremonyRecord &
  Required<Pick<CeremonyRecord, 'signer' | 'signed' | 'seal' | 'file' | 'final'>>;

/** Keeps the record where it survives a reload. The next request waits for it. */
export type SaveRecord = (record: CeremonyRecord) => Promise<void>;
