import { secondsAfter, type OfType } from '../decider.ts';
import { isSkeleton } from '../erasure.ts';
import {
  isJsonObject,
  mustHold,
  stateBefore,
  unknownEvent,
  unreadable,
} from '../unreadable-event.ts';
import type { RequestEvent } from './events.ts';
import { evolveCarriage, withCarriage } from './evolve-carriage.ts';
import { evolveErasure } from './evolve-erasure.ts';
import { reopened, restored, turnReset } from './evolve-redo.ts';
import { recipientOf, waitingRecipient, withRecipient } from './evolve-recipient.ts';
import { turnDeclined, turnDisputed, turnIgnored, turnOpened, turnSigned } from './evolve-turn.ts';
import { dueMail, SENDER, withDueMail, withMail, withoutMail, withoutStaleMail } from './outbox.ts';
import {
  MAIL_KINDS,
  nextRecipient,
  positionsOf,
  type RequestState,
  type SigningRequest,
} from './state.ts';

type Event<Type extends RequestEvent['type']> = OfType<RequestEvent, Type>;

/** The request after one more event. Throws an UnreadableEvent for one that it cannot take. */
export function evolveRequest(state: RequestState, event: RequestEvent): RequestState {
  const request = changed(state, event);
  if (!request.terms) return request;
  const hasEnded = request.status !== 'pending';
  const endedAt = hasEnded ? (request.endedAt ?? event.at) : undefined;
  const timed = { ...request, endedAt };
  return withoutStaleMail(hasEnded ? withCarriage(timed, { hold: undefined }) : timed);
}

function changed(state: RequestState, event: RequestEvent): SigningRequest {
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
    case 'mail.due':
      return mailDue(request(), event);
    case 'request.terms_set':
      return termsSet(request(), event);
    case 'request.reminded':
      return { ...request(), calledAt: event.at };
    case 'request.confirmed':
      return confirmed(request(), event);
    case 'turn.disputed':
      return turnDisputed(request(), event);
    case 'request.reopened':
      return reopened(request());
    case 'request.restored':
      return restored(request(), event);
    case 'link.opened':
    case 'link.replaced':
    case 'turn.held':
    case 'part.stored':
    case 'result.fetched':
    case 'files.expiring':
    case 'files.deleted':
    case 'files.purged':
      return evolveCarriage(request(), event);
    case 'parties.erased':
    case 'proof.kept':
    case 'proof.erased':
    case 'person.erased':
      return evolveErasure(request(), event);
    default:
      return unknownEvent(type);
  }
}

function created(state: RequestState, event: Event<'request.created'>): SigningRequest {
  if (state) unreadable(event, 'starts a request that exists already');
  mustHold(event, {
    request_id: 'string',
    document_sha256: 'string',
    life_seconds: 'number',
    recipients: 'array',
  });
  if (!isSkeleton(event)) mustHold(event, { sender_hmac: 'string' });
  const { data, at, encrypted, parts } = event;
  if (!data.recipients.every(isJsonObject)) unreadable(event, 'has a damaged recipient');
  return {
    id: data.request_id,
    documentSha256: data.document_sha256,
    createdAt: at,
    lifeSeconds: data.life_seconds,
    expiresAt: secondsAfter(at, data.life_seconds),
    status: 'pending',
    encrypted,
    parts,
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
  const { position, linkId, pastLinkIds = [] } = recipientOf(request, event);
  const corrected = withRecipient(request, position, {
    linkId: event.data.link_id,
    pastLinkIds: [...pastLinkIds, linkId],
    encryptedAddress: event.encrypted,
    turnId: undefined,
    hasSignedBefore: false,
    isUnreachable: false,
  });
  if (!request.terms) return corrected;

  // Nothing that the old address did, or was to be told, passes to the new one.
  const { hold, opened = {} } = request.carriage ?? {};
  const others = Object.entries(opened).filter(([by]) => Number(by) !== position);
  const forgotten = withCarriage(corrected, {
    hold: hold?.position === position ? undefined : hold,
    opened: Object.fromEntries(others),
  });
  return {
    ...withRecipient(forgotten, position, { isSender: event.data.is_sender ?? false }),
    outbox: request.outbox.filter(({ to }) => to !== position),
  };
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
  const done: SigningRequest = {
    ...request,
    status: 'completed',
    completions,
    beforeRedo: undefined,
  };
  return withMail(done, 'completed', everyone);
}

function mailSettled(
  request: SigningRequest,
  event: Event<'mail.sent' | 'mail.refused'>,
): SigningRequest {
  const mail = dueMail(request, event.data.mail_id) ?? unreadable(event, 'names no due mail');
  const settled = withoutMail(request, mail.id);
  return withRecipient(settled, mail.to, { isUnreachable: event.type === 'mail.refused' });
}

function termsSet(request: SigningRequest, event: Event<'request.terms_set'>): SigningRequest {
  mustHold(event, { order: 'string', copy_count: 'number', sender_positions: 'array' });
  const { data } = event;
  const { file } = data;
  return {
    ...request,
    expiresAt: data.expires_at ?? request.expiresAt,
    terms: {
      isPrepared: data.prepared,
      order: data.order,
      copyCount: data.copy_count,
      remindEveryDays: data.remind_every_days,
    },
    carriage: file && {
      linkId: file.link_id,
      file: { uploadId: file.upload_id, size: file.size },
      opened: {},
      fetched: {},
    },
    recipients: request.recipients.map((each) => ({
      ...each,
      isSender: data.sender_positions.includes(each.position),
    })),
  };
}

function confirmed(request: SigningRequest, event: Event<'request.confirmed'>): SigningRequest {
  mustHold(event, { by: 'number' });
  return { ...request, confirmation: { by: event.data.by, at: event.at }, dispute: undefined };
}

function mailDue(request: SigningRequest, event: Event<'mail.due'>): SigningRequest {
  mustHold(event, { kind: 'string', to: 'array' });
  const { kind, to, about } = event.data;
  if (!MAIL_KINDS.includes(kind)) unknownEvent(`${event.type} ${kind}` as never);
  return withDueMail(request, kind, to, about);
}
