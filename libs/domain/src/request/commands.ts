// `position` counts from 1. A `newTurnId` is used only if the command opens a turn.
import type { Command } from '../decider.ts';
import type { Completion } from './events.ts';
import type { RequestField } from './fields.ts';

/** Starts a request, and opens its first turn. */
export type Create = Command<
  'create',
  {
    id: string;
    documentSha256: string;
    senderHmac: string;
    lifeSeconds: number;
    recipients: { link_id: string; fields: RequestField[] }[];
    newTurnId: string;
    encrypted: string;
  }
>;

/** Tells the request that an envelope of one of its turns was finalized. */
export type RecordSignature = Command<
  'recordSignature',
  {
    turnId: string;
    envelopeId: string;
    finalSha256: string;
    /** Expiry is judged by this, since a crash can delay the record. */
    finalizedAt: string;
    newTurnId: string;
    /** Needed where the turn is the last. */
    completion?: Completion & { encrypted: string };
  }
>;

/** The recipient whose turn it is will not sign, which ends the request. */
export type Decline = Command<'decline', { linkId: string; encrypted: string }>;

/** Gives a recipient another address and link. */
export type CorrectAddress = Command<
  'correctAddress',
  { position: number; newLinkId: string; newTurnId: string; encrypted: string }
>;

/** Withdraws a signature and all later ones, and opens that turn again. */
export type Redo = Command<'redo', { position: number; newTurnId: string }>;

/** A due mail went out, or was refused for good. */
export type RecordMail = Command<'recordMail', { mailId: number; wasRefused: boolean }>;

/** Calls for another mail to the recipient whose turn it is. */
export type Remind = Command<'remind'>;

/** The sender ends the request. */
export type Cancel = Command<'cancel'>;

/** Records that the time has run out, if it has, so that the sender is told. */
export type Expire = Command<'expire'>;

export type RequestCommand =
  | Create
  | RecordSignature
  | Decline
  | CorrectAddress
  | Redo
  | RecordMail
  | Remind
  | Cancel
  | Expire;
