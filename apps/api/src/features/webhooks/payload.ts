// What a webhook is told. It is made from skeletons, so it cannot hold a name, a title or a token.
import {
  dataOf,
  knownRequest,
  requestDecider,
  SENDER,
  toDomainEvent,
  vouchersOf,
  type AuditEvent,
  type DeliverySubject,
  type RequestEvent,
  type WebhookType,
} from '@freesign/domain';
import type { WebhookPayload } from '@freesign/evidence';

type Data = WebhookPayload['data'];

const TYPES = new Map<string, WebhookType>([
  ['link.opened', 'request.opened'],
  ['turn.signed', 'request.signed'],
  ['turn.declined', 'request.declined'],
  ['request.completed', 'request.completed'],
  // A redo was cancelled, so the earlier result counts again.
  ['request.restored', 'request.completed'],
  ['request.confirmed', 'request.confirmed'],
  ['request.cancelled', 'request.cancelled'],
  ['request.expired', 'request.expired'],
]);

/** Undefined for an event that is no news to a sender. */
export function webhookTypeOf(event: AuditEvent): WebhookType | undefined {
  const type = TYPES.get(event.event_type);
  if (type !== 'request.opened') return type;
  const { by } = dataOf(event);
  const isSenderOrCopy = typeof by === 'number' && by <= SENDER;
  return isSenderOrCopy ? undefined : type;
}

function resultOf(events: readonly RequestEvent[]): Partial<Data> {
  let state = requestDecider.initial;
  for (const event of events) state = requestDecider.evolve(state, event);
  const request = knownRequest(state);
  return {
    final_pdf_sha256: request.completions.at(-1)?.final_pdf_sha256,
    confirmed: request.confirmation !== undefined,
    vouched_by: vouchersOf(request).map(({ by, at }) =>
      by === SENDER ? { role: 'sender', position: null, at } : { role: 'signer', position: by, at },
    ),
  };
}

function detailsOf(events: readonly RequestEvent[]): Partial<Data> {
  const event = events.at(-1);
  switch (event?.type) {
    case 'link.opened':
      return { position: event.data.by ?? null };
    case 'turn.signed':
    case 'turn.declined':
      return { position: event.data.position };
    case 'request.completed':
    case 'request.restored':
    case 'request.confirmed':
      return resultOf(events);
    default:
      return {};
  }
}

/** `skeletons` are the request's as far as the event, so every attempt says the same. */
export function payloadOf(
  { type, timestamp, event }: DeliverySubject,
  skeletons: readonly AuditEvent[],
): WebhookPayload {
  const details = detailsOf(skeletons.map((each) => toDomainEvent<RequestEvent>(each)));
  const data = { request_id: event?.request_id ?? null, ...details };
  return { version: 1, type, timestamp, data };
}
