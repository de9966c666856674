// `position` counts from 1. A `newTurnId` is used only if the command opens a turn.
import type { Command } from '../decider.ts';
import type { ChosenTerms, Completion } from './events.ts';
import type { RequestField } from './fields.ts';
import type { Part } from './state.ts';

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
    terms?: ChosenTerms;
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
  {
    position: number;
    newLinkId: string;
    newTurnId: string;
    encrypted: string;
    /** For a carried request, whose link may have gone to the wrong address. */
    newSharedLinkId: string;
    isSender?: boolean;
  }
>;

/** Withdraws a signature and all later ones, and opens that turn again. */
export type Redo = Command<'redo', { position: number; newTurnId: string }>;

/** A due mail went out, or was refused for good. */
export type RecordMail = Command<'recordMail', { mailId: number; wasRefused: boolean }>;

/** Calls for another mail to the recipient whose turn it is. */
export type Remind = Command<'remind'>;

/** The sender ends the request, or calls off the redo of a completed one. */
export type Cancel = Command<'cancel'>;

/** Records that the time has run out, if it has, so that the sender is told. */
export type Expire = Command<'expire'>;

/** A party has verified the finished file. `by` is a position, or 0 for the sender. */
export type Confirm = Command<'confirm', { by: number; finalSha256: string }>;

/** A party has found the file wrong from one turn on. */
export type DisputeTurn = Command<'dispute', { by: number; position: number; encrypted: string }>;

/** An envelope, the turn that it was made for, and the version that it began from. */
export interface Attempt {
  envelopeId: string;
  turnId: string;
  documentSha256: string;
}

/** Takes or renews the hold, even for an envelope that began from an earlier version. */
export type Hold = Command<'hold', Attempt>;

/** Renews the hold of an envelope that is about to sign, seal, or finalize with `finalSha256`. */
export type UseHold = Command<'useHold', Attempt & { finalSha256?: string }>;

/** The bytes that the holder appended are durable. */
export type StorePart = Command<'storePart', Attempt & { part: Part; finalSha256: string }>;

/** Someone opened the link, or has the finished file. `by` is as a mail's `to`, if it is known. */
export type RecordVisit = Command<'recordOpening' | 'recordFetch', { by?: number }>;

/** Ends the link that everyone shares. */
export type ReplaceLink = Command<'replaceLink', { newSharedLinkId: string }>;

/** The sender wants the files gone now. */
export type DeleteFiles = Command<'deleteFiles'>;

/** The store has let go of the files. */
export type RecordPurge = Command<'recordPurge'>;

/** Does what the clock has made due: a reminder, the warning of a deletion, or the deletion. */
export type DoChores = Command<'doChores'>;

/** Ends the request, deletes its files, and tells the others. `who` is as a mail's `to`. */
export type EraseParties = Command<
  'eraseParties',
  {
    who: number[];
    /** Gives the others time to fetch their bundle. Without it the receipts go at once. */
    keepProof?: { until: string; encrypted: string };
  }
>;

/** The keys of the receipts are gone. */
export type RecordProofErased = Command<'recordProofErased'>;

export type CarriageCommand =
  Hold | UseHold | StorePart | RecordVisit | ReplaceLink | DeleteFiles | RecordPurge;

export type RequestCommand =
  | CarriageCommand
  | Confirm
  | DisputeTurn
  | DoChores
  | EraseParties
  | RecordProofErased
  | Create
  | RecordSignature
  | Decline
  | CorrectAddress
  | Redo
  | RecordMail
  | Remind
  | Cancel
  | Expire;
