import { refuse, type Decider } from '../decider.ts';
import type {
  Cancel,
  CorrectAddress,
  Create,
  Decline,
  Expire,
  RecordMail,
  RecordSignature,
  Redo,
  Remind,
  RequestCommand,
} from './commands.ts';
import type { RequestEvent } from './events.ts';
import { evolveRequest } from './evolve.ts';
import { checkFields } from './fields.ts';
import { dueMail } from './outbox.ts';
import {
  holderOfTurn,
  mustBePending,
  mustBeTurnOf,
  recipientAt,
  recipientByLink,
} from './rules.ts';
import { knownRequest, requestStatus, type RequestState, type SigningRequest } from './state.ts';

/** A request for signatures, which its recipients give in turn. */
export const requestDecider: Decider<RequestState, RequestCommand, RequestEvent> = {
  initial: undefined,
  decide,
  evolve: evolveRequest,
};

function decide(state: RequestState, command: RequestCommand): RequestEvent[] {
  if (command.type === 'create') return create(state, command);
  const request = knownRequest(state);
  switch (command.type) {
    case 'recordSignature':
      return recordSignature(request, command);
    case 'decline':
      return decline(request, command);
    case 'correctAddress':
      return correctAddress(request, command);
    case 'redo':
      return redo(request, command);
    case 'remind':
      return remind(request, command);
    case 'cancel':
      return cancel(request, command);
    case 'expire':
      return expire(request, command);
    case 'recordMail':
      return recordMail(request, command);
  }
}

function create(state: RequestState, command: Create): RequestEvent[] {
  const { recipients, now, encrypted } = command;
  if (state) refuse('request_exists', 'A request with this id exists already.');
  checkFields(recipients.flatMap(({ fields }) => fields));
  const data = {
    request_id: command.id,
    document_sha256: command.documentSha256,
    sender_hmac: command.senderHmac,
    life_seconds: command.lifeSeconds,
    recipients,
  };
  return [{ type: 'request.created', at: now, data, encrypted }, turnOpened(1, command)];
}

/** Never refuses: the envelope is finalized already, so the request can only say if it counts. */
function recordSignature(request: SigningRequest, command: RecordSignature): RequestEvent[] {
  const { envelopeId, now } = command;
  if (request.envelopeIds.includes(envelopeId)) return [];
  const outcome = { envelope_id: envelopeId, final_pdf_sha256: command.finalSha256 };
  const holder = holderOfTurn(request, command.turnId, command.finalizedAt);
  if (!holder) return [{ type: 'turn.ignored', at: now, data: outcome }];

  const { position } = holder;
  const signed: RequestEvent = { type: 'turn.signed', at: now, data: { position, ...outcome } };
  if (position < request.recipients.length) return [signed, turnOpened(position + 1, command)];
  return [signed, requestCompleted(command)];
}

function decline(request: SigningRequest, { linkId, now, encrypted }: Decline): RequestEvent[] {
  const recipient = recipientByLink(request, linkId);
  if (recipient.hasDeclined) return [];
  mustBeTurnOf(request, recipient, now);
  return [{ type: 'turn.declined', at: now, data: { position: recipient.position }, encrypted }];
}

function correctAddress(request: SigningRequest, command: CorrectAddress): RequestEvent[] {
  const { position, now, encrypted } = command;
  const next = mustBePending(request, now);
  if (recipientAt(request, position).signed) {
    refuse('already_signed', 'This recipient has signed. Have their turn done again first.');
  }
  const data = { position, link_id: command.newLinkId };
  const corrected: RequestEvent = { type: 'recipient.corrected', at: now, data, encrypted };
  if (next.position !== position) return [corrected];
  // A new turn, so that nothing that the old address has begun can count.
  return [corrected, turnOpened(position, command)];
}

/** The last signer's file can be lost too, so a completed request can be opened again. */
function redo(request: SigningRequest, command: Redo): RequestEvent[] {
  const { position, now } = command;
  if (request.status !== 'completed') mustBePending(request, now);
  if (!recipientAt(request, position).signed) {
    refuse('turn_not_done', 'This recipient has not signed yet.');
  }
  return [{ type: 'turn.reset', at: now, data: { position } }, turnOpened(position, command)];
}

function remind(request: SigningRequest, { now }: Remind): RequestEvent[] {
  const { position } = mustBePending(request, now);
  return [{ type: 'recipient.reminded', at: now, data: { position } }];
}

function cancel(request: SigningRequest, { now }: Cancel): RequestEvent[] {
  if (request.status === 'cancelled') return [];
  mustBePending(request, now);
  return [{ type: 'request.cancelled', at: now, data: {} }];
}

function expire(request: SigningRequest, { now }: Expire): RequestEvent[] {
  const isOverdue = request.status === 'pending' && requestStatus(request, now) === 'expired';
  return isOverdue ? [{ type: 'request.expired', at: now, data: {} }] : [];
}

function recordMail(
  request: SigningRequest,
  { mailId, wasRefused, now }: RecordMail,
): RequestEvent[] {
  if (!dueMail(request, mailId)) return [];
  const type = wasRefused ? 'mail.refused' : 'mail.sent';
  return [{ type, at: now, data: { mail_id: mailId } }];
}

function turnOpened(position: number, command: { newTurnId: string; now: string }): RequestEvent {
  return { type: 'turn.opened', at: command.now, data: { position, turn_id: command.newTurnId } };
}

function requestCompleted({ completion, now }: RecordSignature): RequestEvent {
  if (!completion) throw new TypeError('The last signature of a request needs its completion.');
  const { encrypted, ...data } = completion;
  return { type: 'request.completed', at: now, data, encrypted };
}
