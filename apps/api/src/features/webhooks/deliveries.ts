import {
  deliveryDecider,
  isAccepted,
  type Delivery,
  type DeliveryCommand,
  type DeliveryEvent,
  type DeliveryState,
} from '@freesign/domain';
import type { DeliveryAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { Streams } from '../../platform/events/streams.ts';

function statusOf({ dueAt, last }: Delivery): DeliveryAnswer['status'] {
  if (dueAt !== null) return 'pending';
  return last && isAccepted(last) ? 'delivered' : 'failed';
}

export function deliveryView(delivery: Delivery): DeliveryAnswer {
  const { subject, last, dueAt, openAttempt, attemptCount } = delivery;
  return {
    id: subject.delivery_id,
    type: subject.type,
    timestamp: subject.timestamp,
    request_id: subject.event?.request_id ?? null,
    status: statusOf(delivery),
    attempts: attemptCount,
    last_attempt_at: last?.at ?? null,
    response_status: last?.status ?? null,
    failure: last?.failure ?? null,
    next_attempt_at: openAttempt === undefined ? dueAt : null,
  };
}

/** One stream for each delivery, named by its id. */
@Injectable()
export class Deliveries extends Streams<DeliveryState, DeliveryCommand, DeliveryEvent> {
  constructor(store: EventStore) {
    super(store, deliveryDecider);
  }
}
