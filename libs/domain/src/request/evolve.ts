import { secondsAfter, type DomainEvent, type OfType } from '../decider.ts';
import {
  isJsonObject,
  mustHold,
  stateBefore,
  unknownEvent,
  unreadable,
} from '../unreadable-event.ts';
import type { RequestEvent } from './events.ts';
import { dueMail, SENDER, withMail, withoutMail } from './outbox.ts';
import { nextRecipient, type Recipient, type RequestState, type SigningRequest } from './state.ts';

type Event<Type extends RequestEvent['type']> = OfType<RequestEvent, Type>;

/** The request after one more event. Throws an UnreadableEvent for one that it cannot take. */
export function evolveRequest(state: RequestState, event: RequestEvent): RequestState {
  const request = (): SigningRequest => stateBefore(event, state);
  const { type } = event;
  switch (type) {
    case 'request.created':
      return created(state, event);
    case 'turn.opened':
      return turnOpened(request(), event);
    case 'turn.signed':
      return turnSigned(request(), event);
    case 'turn.ignored':
      return turnIgnored(request(), event);
    case 'turn.declined':
      return turnDeclined(request(), event);
    case 'turn.reset':
      return turnReset(request(), event);
    case 'recipient.reminded':
      return recipientReminded(request(), event);
    case 'recipient.corrected':
      return recipientCorrected(request(), event);
    case 'request.cancelled':
      return cancelled(request(), event);
    case 'request.expired':
      return expired(request());
    case 'request.completed':
      return completed(request(), event);
    case 'mail.sent':
    case 'mail.refused':
      return mailSettled(request(), event);
    default:
      return unknownEvent(type);
  }
}

function created(state: RequestState, event: Event<'request.created'>): SigningRequest {
  if (state) unreadable(event, 'starts a request that exists already');
  mustHold(event, {
    request_id: 'string',
    document_sha256: 'string',
    sender_hmac: 'string',
    life_seconds: 'number',
    recipients: 'array',
  });
  const { data, at, encrypted } = event;
  if (!data.recipients.every(isJsonObject)) unreadable(event, 'has a damaged recipient');
  return {
    id: data.request_id,
    documentSha256: data.document_sha256,
    senderHmac: data.sender_hmac,
    createdAt: at,
    lifeSeconds: data.life_seconds,
    expiresAt: secondsAfter(at, data.life_seconds),
    status: 'pending',
    encrypted,
    recipients: data.recipients.map(({ link_id, fields }, i) => ({
      position: i + 1,
      linkId: link_id,
      fields,
    })),
    supersededHashes: [],
    completions: [],
    envelopeIds: [],
    outbox: [],
    mailCount: 0,
  };
}

function turnOpened(request: SigningRequest, event: Event<'turn.opened'>): SigningRequest {
  mustHold(event, { turn_id: 'string' });
  const { position, hasSignedBefore } = recipientOf(request, event);
  const opened = withRecipient(request, position, { turnId: event.data.turn_id });
  return withMail(opened, hasSignedBefore ? 'again' : 'invitation', [position]);
}

function turnSigned(request: SigningRequest, event: Event<'turn.signed'>): SigningRequest {
  mustHold(event, { envelope_id: 'string', final_pdf_sha256: 'string' });
  const { position } = recipientOf(request, event);
  const { data, at } = event;
  const signed = { envelopeId: data.envelope_id, finalSha256: data.final_pdf_sha256, at };
  return {
    ...withRecipient(request, position, { signed }),
    envelopeIds: [...request.envelopeIds, data.envelope_id],
  };
}

function turnIgnored(request: SigningRequest, event: Event<'turn.ignored'>): SigningRequest {
  mustHold(event, { envelope_id: 'string', final_pdf_sha256: 'string' });
  return {
    ...request,
    envelopeIds: [...request.envelopeIds, event.data.envelope_id],
    supersededHashes: [...request.supersededHashes, event.data.final_pdf_sha256],
  };
}

function turnDeclined(request: SigningRequest, event: Event<'turn.declined'>): SigningRequest {
  const { position } = recipientOf(request, event);
  const changes = { hasDeclined: true, encryptedReason: event.encrypted };
  const declined = withRecipient(request, position, changes);
  return withMail({ ...declined, status: 'declined' }, 'declined', [SENDER]);
}

/** Each later signature was given over the one that is withdrawn, so it goes too. */
function turnReset(request: SigningRequest, event: Event<'turn.reset'>): SigningRequest {
  const { position } = recipientOf(request, event);
  const undone = request.recipients.filter((each) => each.position >= position);
  const undoneHashes = undone.flatMap(({ signed }) => signed?.finalSha256 ?? []);
  const laterSigners = undone.filter((each) => each.signed && each.position > position);
  const waiting = request.status === 'pending' ? [waitingRecipient(request, event)] : [];

  let told: SigningRequest = { ...request, outbox: [] };
  told = withMail(told, 'withdrawn', positionsOf(waiting));
  told = withMail(told, 'undone', positionsOf(laterSigners));
  return {
    ...told,
    status: 'pending',
    expiresAt: secondsAfter(event.at, request.lifeSeconds),
    supersededHashes: [...request.supersededHashes, ...undoneHashes],
    recipients: request.recipients.map((each) =>
      undone.includes(each) ? withoutTurn(each) : each,
    ),
  };
}

function recipientReminded(
  request: SigningRequest,
  event: Event<'recipient.reminded'>,
): SigningRequest {
  return withMail(request, 'reminder', [recipientOf(request, event).position]);
}

function recipientCorrected(
  request: SigningRequest,
  event: Event<'recipient.corrected'>,
): SigningRequest {
  mustHold(event, { link_id: 'string' });
  return withRecipient(request, recipientOf(request, event).position, {
    linkId: event.data.link_id,
    encryptedAddress: event.encrypted,
    turnId: undefined,
    hasSignedBefore: false,
    isUnreachable: false,
  });
}

function cancelled(request: SigningRequest, event: Event<'request.cancelled'>): SigningRequest {
  const { position } = waitingRecipient(request, event);
  return withMail({ ...request, status: 'cancelled' }, 'cancelled', [position]);
}

function expired(request: SigningRequest): SigningRequest {
  return withMail({ ...request, status: 'expired' }, 'expired', [SENDER]);
}

function completed(request: SigningRequest, event: Event<'request.completed'>): SigningRequest {
  mustHold(event, {
    final_pdf_sha256: 'string',
    verification_code: 'string',
    envelope_ids: 'array',
  });
  if (nextRecipient(request)) unreadable(event, 'comes before everyone has signed');
  const { data, at, encrypted } = event;
  const completions = [...request.completions, { ...data, at, encrypted }];
  const everyone = [SENDER, ...positionsOf(request.recipients)];
  return withMail({ ...request, status: 'completed', completions }, 'completed', everyone);
}

function mailSettled(
  request: SigningRequest,
  event: Event<'mail.sent' | 'mail.refused'>,
): SigningRequest {
  const mail = dueMail(request, event.data.mail_id) ?? unreadable(event, 'names no due mail');
  const settled = withoutMail(request, mail.id);
  if (mail.to === SENDER) return settled;
  return withRecipient(settled, mail.to, { isUnreachable: event.type === 'mail.refused' });
}

function recipientOf(
  { recipients }: SigningRequest,
  event: DomainEvent<string, { position: number }>,
): Recipient {
  const recipient = recipients.find(({ position }) => position === event.data.position);
  return recipient ?? unreadable(event, 'names no recipient of its request');
}

function waitingRecipient(request: SigningRequest, event: RequestEvent): Recipient {
  return nextRecipient(request) ?? unreadable(event, 'ends a turn when everyone has signed');
}

function positionsOf(recipients: readonly Recipient[]): number[] {
  return recipients.map(({ position }) => position);
}

function withoutTurn(recipient: Recipient): Recipient {
  const hasSignedBefore = recipient.hasSignedBefore || recipient.signed !== undefined;
  return { ...recipient, signed: undefined, turnId: undefined, hasSignedBefore };
}

function withRecipient(
  request: SigningRequest,
  position: number,
  changes: Partial<Recipient>,
): SigningRequest {
  const recipients = request.recipients.map((each) =>
    each.position === position ? { ...each, ...changes } : each,
  );
  return { ...request, recipients };
}
