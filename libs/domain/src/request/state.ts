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

export const SIGNING_ORDERS = ['in_order', 'any'] as const;
export type SigningOrder = (typeof SIGNING_ORDERS)[number];

/** A whole age file that the server keeps. */
export interface Part {
  uploadId: string;
  size: number;
}

/** A recipient's turn, as it counts. */
export interface TurnSignature {
  envelopeId: string;
  finalSha256: string;
  at: string;
  /** Its place in the file, from 1. Left out where that is the recipient's position. */
  rank?: number;
  /** What the signer appended, in a carried request. */
  part?: Part;
}

/** Someone who is asked to sign. Their name and address are in the request's encrypted part. */
export interface Recipient {
  /** Their place in the order of signing, from 1. */
  position: number;
  /** Changes when the address does, which ends the old link. */
  linkId: string;
  /** The links of the addresses that were corrected, oldest first. */
  pastLinkIds?: string[];
  fields: RequestField[];
  /** Changes each time that their turn opens. Only an envelope of the newest counts. */
  turnId?: string;
  signed?: TurnSignature;
  /** The encrypted parts of the last correction, and of their refusal. */
  encryptedAddress?: string;
  encryptedReason?: string;
  /** A signature of theirs was withdrawn, so they are asked again rather than invited. */
  hasSignedBefore?: boolean;
  hasDeclined?: boolean;
  /** The last mail to them was refused for good. */
  isUnreachable?: boolean;
  /** Their address is the sender's. Known only where the request has terms. */
  isSender?: boolean;
}

export type SignedRecipient = Recipient & { signed: TurnSignature };

export const MAIL_KINDS = [
  /** It is the addressee's turn: for the first time, once more after a redo, or still. */
  'invitation',
  'again',
  'reminder',
  /** After a redo: to one whose open turn must wait, and to one whose signature went too. */
  'withdrawn',
  'undone',
  'completed',
  'declined',
  'cancelled',
  'expired',
  /** To the sender: `about` has signed, and others have not yet. */
  'signed',
  /** To the sender, in a reminder's place: nobody has opened the link. */
  'unopened',
  /** To the sender: the address of `about` takes no mail. */
  'bounced',
  /** To the sender: a party says that the turn of `about` is wrong. */
  'disputed',
  /** To those whose part stands: the turn of `about` is being done again. */
  'reopened',
  /** The redo was called off, so the earlier finished file counts again. */
  'restored',
  /** By hand, to the signer who holds the file: `about`, who is next, has another address. */
  'corrected',
  /** To one who has not fetched the result: the files are deleted soon. */
  'deleting',
  /** To everyone else: a party was erased, and what that took from the request. */
  'erased',
] as const;

/**
 * A mail that the events call for, and that has not gone out. `to` is a position, 0 for the
 * sender, or -n for the nth person in copy.
 */
export interface DueMail {
  id: number;
  to: number;
  kind: (typeof MAIL_KINDS)[number];
  /** The position of the recipient whom the news is about. */
  about?: number;
}

/** What the sender chose beyond a title and recipients. */
export interface Terms {
  /** The fields are in the file. */
  isPrepared: boolean;
  order: SigningOrder;
  copyCount: number;
  remindEveryDays?: number;
}

/** The encrypted file of a carried request, and who has been at it. */
export interface Carriage {
  /** Of the link that everyone shares. Changes when the sender replaces that link. */
  linkId: string;
  /** The prepared file. */
  file: Part;
  /** The one envelope that may sign now. `part` is what it has uploaded. */
  hold?: {
    envelopeId: string;
    position: number;
    until: string;
    part?: Part & { finalSha256: string };
  };
  /** When anyone but the sender first opened the present link. */
  openedAt?: string;
  /** By addressee, as in a mail's `to`. */
  opened: Record<number, string>;
  /** By addressee: when they first had the present result. */
  fetched: Record<number, string>;
  warnedAt?: string;
  /** From then on no part is served. `isPurged` once the store has let go of them too. */
  deletedAt?: string;
  isPurged?: boolean;
}

/** A party's word that a turn is wrong. `by` is a position, or 0 for the sender. */
export interface Dispute {
  position: number;
  by: number;
  at: string;
  /** Holds the reason. */
  encrypted?: string;
}

/** What the erasure of its parties has done to a request, which is closed from then on. */
export interface RequestErasureState {
  /** Of the first erasure. */
  at: string;
  /** When each was erased, by addressee as in a mail's `to`. */
  parties: Record<number, string>;
  /** While the others can still fetch their bundle. */
  proof?: { until: string; encrypted?: string };
  /** Since when there are no receipts. */
  proofErasedAt?: string;
}

/** The state of a request. It is stored as JSON, so a member's name is part of the format. */
export interface SigningRequest {
  id: string;
  documentSha256: string;
  createdAt: string;
  lifeSeconds: number;
  expiresAt: string;
  /** As last recorded. `requestStatus` also knows the time. */
  status: RequestStatus;
  /** Names everyone, so it goes when anyone is erased. `parts` has each person's own copy. */
  encrypted?: string;
  parts?: Record<string, object>;
  recipients: Recipient[];
  /** Versions whose turn was done again, or had ended. */
  supersededHashes: string[];
  /** More than one where a turn was done again after completion. */
  completions: Recorded<Completion>[];
  /** Every envelope whose outcome is recorded. */
  envelopeIds: string[];
  outbox: DueMail[];
  /** How many mails were ever called for, and so the newest id. */
  mailCount: number;
  /** Left out where the sender chose nothing. */
  terms?: Terms;
  /** Left out where the file is passed by hand. */
  carriage?: Carriage;
  /** Who, besides the last signer, verified the finished file: a position, or 0 for the sender. */
  confirmation?: { by: number; at: string };
  dispute?: Dispute;
  /** During a redo of a completed request: how it stood, which cancelling restores. */
  beforeRedo?: { recipients: Recipient[]; dispute?: Dispute };
  /** Where there are terms: when a turn last opened or was reminded of, and when it all ended. */
  calledAt?: string;
  endedAt?: string;
  /** Each signature that ever counted, with the link that gave it, which keeps its access. */
  signedLinks?: { linkId: string; position: number; envelopeId: string }[];
  erasure?: RequestErasureState;
  /** When a data key last went, be it only that of an address which was corrected. */
  keysErasedAt?: string;
  /** When each owner's keys went. A signer's are named for their link. */
  erasedOwners?: Record<string, string>;
}

/** Nothing before the first event. */
export type RequestState = SigningRequest | undefined;

/** Refuses a request that was never created. */
export const knownRequest = (state: RequestState): SigningRequest =>
  state ?? refuse('request_not_found', 'There is no such request.');

/** The status at a time: a request expires by the clock, before an event says so. */
export const requestStatus = ({ status, expiresAt }: SigningRequest, now: string): RequestStatus =>
  status === 'pending' && now > expiresAt ? 'expired' : status;

/** The first who has not signed, whether or not the request is still open. */
export const nextRecipient = ({ recipients }: SigningRequest): Recipient | undefined =>
  recipients.find(({ signed }) => !signed);

/** The hash of the file that a recipient must be given, once those before them have signed. */
export const expectedHash = (
  { recipients, documentSha256 }: SigningRequest,
  position: number,
): string | undefined =>
  position === 1 ? documentSha256 : recipients[position - 2]?.signed?.finalSha256;

/** Those whose turn has come and who have not signed, whether or not the request is still open. */
export function awaitedRecipients({ recipients, terms }: SigningRequest): Recipient[] {
  const unsigned = recipients.filter(({ signed }) => !signed);
  return terms?.order === 'any' ? unsigned : unsigned.slice(0, 1);
}

/** The positions of some recipients. */
export const positionsOf = (recipients: readonly Recipient[]): number[] =>
  recipients.map(({ position }) => position);

/** The signer at a position, and all whose signatures were given over theirs. */
export function signersFrom(request: SigningRequest, position: number): SignedRecipient[] {
  const signers = signersInOrder(request);
  const index = signers.findIndex((each) => each.position === position);
  return index < 0 ? [] : signers.slice(index);
}

/** Those who have signed, in the order of their signatures in the file. */
export function signersInOrder({ recipients }: SigningRequest): SignedRecipient[] {
  const rankOf = ({ signed, position }: SignedRecipient): number => signed.rank ?? position;
  return recipients
    .filter((each): each is SignedRecipient => each.signed !== undefined)
    .sort((a, b) => rankOf(a) - rankOf(b));
}

/** The hash of the file with every signature that counts so far. */
export const newestHash = (request: SigningRequest): string =>
  signersInOrder(request).at(-1)?.signed.finalSha256 ?? request.documentSha256;

/**
 * On whose word a completed request's final hash rests: the last signer's, and then that of
 * whoever confirmed it. `by` is a position, or 0 for the sender.
 */
export function vouchersOf(request: SigningRequest): { by: number; at: string }[] {
  const last = signersInOrder(request).at(-1);
  if (request.status !== 'completed' || !last) return [];
  const claim = { by: last.position, at: last.signed.at };
  return request.confirmation ? [claim, request.confirmation] : [claim];
}
