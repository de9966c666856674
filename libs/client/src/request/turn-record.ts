import type { DeviceKey } from '@freesign/crypto';
import type { CeremonyRecord, Signer } from '../ceremony-record.ts';

/**
 * How far a turn has come. IndexedDB can hold it as it is. It has neither the link nor its key, but
 * it has what the signer filled in.
 */
export interface TurnRecord {
  version: 1;
  requestId: string;
  position: number;
  /** The envelope for the version that is being signed. A newer version gets a new one. */
  ceremony: CeremonyRecord;
  /** A verified code that is still to move to this envelope, and whose it is. */
  moving?: { fromEnvelopeId: string; signer: Signer };
}

/** Keeps the record where it survives a reload. The next request waits for it. */
export type SaveTurn = (record: TurnRecord) => Promise<void>;

/** A sender's login, whose code may move to their own turn. */
export interface SenderCode {
  senderToken: string;
  sessionKey: DeviceKey;
}
