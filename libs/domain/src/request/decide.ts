import { refuse, secondsAfter, type Decider } from '../decider.ts';
import { doChores } from './chores.ts';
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
import { decideCarriage } from './decide-carriage.ts';
import { eraseParties, mailsOfErasure, recordProofErased } from './decide-erasure.ts';
import { confirm, dispute } from './decide-vouching.ts';
import type { ChosenTerms, RequestEvent } from './events.ts';
import { evolveRequest } from './evolve.ts';
import { checkFields } from './fields.ts';
import { mailsFor } from './news.ts';
import { dueMail } from './outbox.ts';
import {
  countsFor,
  mustBePending,
  mustBeTurnOf,
  mustHaveFiles,
  mustNotBeConfirmed,
  mustNotBeErased,
  recipientAt,
  recipientByLink,
} from './rules.ts';
import {
  awaitedRecipients,
  knownRequest,
  positionsOf,
  requestStatus,
  signersFrom,
  type RequestState,
  type SigningRequest,
} from './state.ts';

const MAX_LIFE_DAYS = 366;

/** A request for signatures, which its recipients give in turn. */
export const requestDecider: Decider<RequestState, RequestCommand, RequestEvent> = {
  initial: undefined,
  decide,
  evolve: evolveRequest,
};

function decide(state: RequestState, command: RequestCommand): RequestEvent[] {
  const events = decideChange(state, command);
  if (events.length === 0) return events;
  const after = knownRequest(events.reduce(evolveRequest, state));
  if (after.erasure) return [...events, ...mailsOfErasure(state ?? after, after)];
  return [...events, ...mailsFor(events, state ?? after, after)];
}

function decideChange(state: RequestState, command: RequestCommand): RequestEvent[] {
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
    case 'confirm':
      return confirm(request, command);
    case 'dispute':
      return dispute(request, command);
    case 'doChores':
      return doChores(request, command);
    case 'eraseParties':
      return eraseParties(request, command);
    case 'recordProofErased':
      return recordProofErased(request, command);
    default:
      return decideCarriage(request, command);
  }
}

function create(state: RequestState, command: Create): RequestEvent[] {
  const { recipients, terms, now, encrypted } = command;
  if (state) refuse('request_exists', 'A request with this id exists already.');
  checkFields(recipients.flatMap(({ fields }) => fields));
  const data = {
    request_id: command.id,
    document_sha256: command.documentSha256,
    sender_hmac: command.senderHmac,
    life_seconds: command.lifeSeconds,
    recipients,
  };
  const created: RequestEvent = { type: 'request.created', at: now, data, encrypted };
  if (!terms) return [created, turnOpened(1, command)];
  checkTerms(terms, now);
  const everyone = recipients.map((_, index) => index + 1);
  const turns = terms.order === 'any' ? turnsOpened(everyone, command) : [turnOpened(1, command)];
  return [created, { type: 'request.terms_set', at: now, data: terms }, ...turns];
}

function checkTerms({ order, file, expires_at: expiresAt }: ChosenTerms, now: string): void {
  if (order === 'any' && !file) {
    refuse('invalid_order', 'A file that is passed by hand can only be signed in order.');
  }
  if (expiresAt && (expiresAt <= now || expiresAt > secondsAfter(now, MAX_LIFE_DAYS * 86_400))) {
    refuse('invalid_expires_at', 'The expiry date must be in the future, and within a year.');
  }
}

/** Never refuses: the envelope is finalized already, so the request can only say if it counts. */
function recordSignature(request: SigningRequest, command: RecordSignature): RequestEvent[] {
  const { envelopeId, now } = command;
  if (request.envelopeIds.includes(envelopeId)) return [];
  const outcome = { envelope_id: envelopeId, final_pdf_sha256: command.finalSha256 };
  const holder = countsFor(request, command);
  if (!holder) return [{ type: 'turn.ignored', at: now, data: outcome }];

  const { position } = holder;
  const signed: RequestEvent = { type: 'turn.signed', at: now, data: { position, ...outcome } };
  const isLast = request.recipients.every((each) => each.signed ?? each === holder);
  if (isLast) return [signed, requestCompleted(command)];
  return request.terms?.order === 'any' ? [signed] : [signed, turnOpened(position + 1, command)];
}

function decline(request: SigningRequest, { linkId, now, encrypted }: Decline): RequestEvent[] {
  const recipient = recipientByLink(request, linkId);
  if (recipient.hasDeclined) return [];
  // Everyone can read a carried file at once, so nobody needs to wait for their turn to say no.
  if (request.carriage && !recipient.signed) mustBePending(request, now);
  else mustBeTurnOf(request, recipient, now);
  return [{ type: 'turn.declined', at: now, data: { position: recipient.position }, encrypted }];
}

function correctAddress(request: SigningRequest, command: CorrectAddress): RequestEvent[] {
  const { position, now, encrypted } = command;
  mustBePending(request, now);
  if (recipientAt(request, position).signed) {
    refuse('already_signed', 'This recipient has signed. Have their turn done again first.', {
      reason: 'recipient',
    });
  }
  const isSender = request.terms && command.isSender;
  const data = { position, link_id: command.newLinkId, ...(isSender && { is_sender: true }) };
  const events: RequestEvent[] = [{ type: 'recipient.corrected', at: now, data, encrypted }];
  if (request.carriage) {
    events.push({ type: 'link.replaced', at: now, data: { link_id: command.newSharedLinkId } });
  }
  // A new turn, so that nothing that the old address has begun can count.
  const isAwaited = positionsOf(awaitedRecipients(request)).includes(position);
  return isAwaited ? [...events, turnOpened(position, command)] : events;
}

/** The last signer's file can be lost or wrong too, so a completed request can be opened again. */
function redo(request: SigningRequest, command: Redo): RequestEvent[] {
  const { position, now } = command;
  const isCompleted = request.status === 'completed';
  mustNotBeErased(request);
  mustNotBeConfirmed(request);
  if (!isCompleted) mustBePending(request, now);
  mustHaveFiles(request);
  if (!recipientAt(request, position).signed) {
    refuse('turn_not_done', 'This recipient has not signed yet.');
  }
  const turns =
    request.terms?.order === 'any'
      ? turnsOpened(positionsOf(signersFrom(request, position)), command)
      : [turnOpened(position, command)];
  const reset: RequestEvent[] = [{ type: 'turn.reset', at: now, data: { position } }, ...turns];
  return isCompleted ? [{ type: 'request.reopened', at: now, data: {} }, ...reset] : reset;
}

function remind(request: SigningRequest, { now }: Remind): RequestEvent[] {
  const { position } = mustBePending(request, now);
  if (request.terms) return [{ type: 'request.reminded', at: now, data: {} }];
  return [{ type: 'recipient.reminded', at: now, data: { position } }];
}

function cancel(request: SigningRequest, { now }: Cancel): RequestEvent[] {
  if (request.status === 'cancelled') return [];
  // Also after that redo was declined or ran out: the file that everyone signed still exists.
  if (request.beforeRedo) return [{ type: 'request.restored', at: now, data: {} }];
  mustNotBeConfirmed(request);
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

/** Several turns at once. Each needs an id of its own. */
function turnsOpened(positions: number[], { newTurnId, now }: Create | Redo): RequestEvent[] {
  return positions.map((each) => turnOpened(each, { newTurnId: `${newTurnId}.${each}`, now }));
}

function requestCompleted({ completion, now }: RecordSignature): RequestEvent {
  if (!completion) throw new TypeError('The last signature of a request needs its completion.');
  const { encrypted, ...data } = completion;
  return { type: 'request.completed', at: now, data, encrypted };
}
