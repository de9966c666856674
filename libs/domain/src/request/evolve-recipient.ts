// What the steps of `evolveRequest` share.
import type { DomainEvent } from '../decider.ts';
import { unreadable } from '../unreadable-event.ts';
import { nextRecipient, type Recipient, type SigningRequest } from './state.ts';

/** The recipient whom an event names. */
export function recipientOf(
  { recipients }: SigningRequest,
  event: DomainEvent<string, { position: number }>,
): Recipient {
  const recipient = recipients.find(({ position }) => position === event.data.position);
  return recipient ?? unreadable(event, 'names no recipient of its request');
}

/** The recipient whose turn an event ends. */
export function waitingRecipient(request: SigningRequest, event: DomainEvent): Recipient {
  return nextRecipient(request) ?? unreadable(event, 'ends a turn when everyone has signed');
}

/** Changes nothing where the position is the sender's or a copy's. */
export function withRecipient(
  request: SigningRequest,
  position: number,
  changes: Partial<Recipient>,
): SigningRequest {
  const recipients = request.recipients.map((each) =>
    each.position === position ? { ...each, ...changes } : each,
  );
  return { ...request, recipients };
}
