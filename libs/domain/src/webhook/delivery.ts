// One message to one webhook, and the attempts to deliver it. It names no person and no address.
import { refuse, secondsAfter, type Command, type Decider, type DomainEvent } from '../decider.ts';
import { mustHold, stateBefore, unknownEvent } from '../unreadable-event.ts';

export const WEBHOOK_TYPES = [
  'request.opened',
  'request.signed',
  'request.declined',
  'request.completed',
  'request.confirmed',
  'request.cancelled',
  'request.expired',
  'webhook.test',
] as const;
export type WebhookType = (typeof WEBHOOK_TYPES)[number];

/** Why an attempt got no HTTP status. */
export const DELIVERY_FAILURES = [
  'timeout',
  'connection_failed',
  'tls_failed',
  'host_not_found',
  'address_not_allowed',
  'webhook_disabled',
  'webhook_removed',
  'server_error',
] as const;
export type DeliveryFailure = (typeof DELIVERY_FAILURES)[number];

/** How an attempt ended: with a status or with a failure. */
export interface AttemptResult {
  status?: number;
  failure?: DeliveryFailure;
}

/** What is to be told. `event` is the request's event that it is about; a test has none. */
export interface DeliverySubject {
  delivery_id: string;
  webhook_id: string;
  type: WebhookType;
  timestamp: string;
  event?: { request_id: string; seq: number };
}

/** It is stored as JSON, so a member's name is part of the format. */
export interface Delivery {
  subject: DeliverySubject;
  /** When an attempt is next due. Null once it is delivered or given up. */
  dueAt: string | null;
  /** The attempt that is under way. At `dueAt` its process is taken for dead. */
  openAttempt?: number;
  attemptCount: number;
  last?: AttemptResult & { at: string };
  /** The first failure since the last success. */
  failingSince?: string;
}

export type DeliveryState = Delivery | undefined;

interface Ending {
  attempt: number;
  result: AttemptResult;
  /** What the endpoint's `Retry-After` asked for. */
  retryAfterSeconds?: number;
  /** From 0 to 1. It spreads the retries of deliveries that failed together. */
  jitter: number;
}

export type DeliveryCommand =
  | Command<'queue', { subject: DeliverySubject }>
  | Command<'begin', { isByHand: boolean }>
  | Command<'end', Ending>;

export type DeliveryEvent =
  | DomainEvent<'delivery.queued', DeliverySubject>
  | DomainEvent<'delivery.begun', { until: string }>
  | DomainEvent<'delivery.ended', AttemptResult & { retry_at: string | null }>;

/** How long an endpoint has to answer. */
export const ATTEMPT_SECONDS = 15;
const LEASE_SECONDS = ATTEMPT_SECONDS + 5;
const FIRST_WAIT_SECONDS = 3;
const LONGEST_WAIT_SECONDS = 4 * 3600;
const RETRY_SECONDS = 3 * 24 * 3600;
const JITTER_SHARE = 0.1;

export const isAccepted = ({ status = 0 }: AttemptResult): boolean => status >= 200 && status < 300;

/** The endpoint's way to say that it wants no more. */
export const isGone = ({ status }: AttemptResult): boolean => status === 410;

export const knownDelivery = (state: DeliveryState): Delivery =>
  state ?? refuse('delivery_not_found', 'This webhook has no such delivery.');

/** The wait grows with the time spent failing, so attempts by hand use up no retry. */
function retryAt(delivery: Delivery, now: string, ending: Ending): string | null {
  const { result, retryAfterSeconds = 0, jitter } = ending;
  const isUnwanted =
    isGone(result) || result.failure === 'webhook_disabled' || result.failure === 'webhook_removed';
  if (isAccepted(result) || isUnwanted || delivery.subject.type === 'webhook.test') return null;
  const failingSeconds = (Date.parse(now) - Date.parse(delivery.failingSince ?? now)) / 1000;
  if (failingSeconds >= RETRY_SECONDS) return null;
  const wait = Math.max(FIRST_WAIT_SECONDS, 2 * failingSeconds, retryAfterSeconds);
  return secondsAfter(now, Math.min(wait, LONGEST_WAIT_SECONDS) * (1 + JITTER_SHARE * jitter));
}

const begun = (now: string): DeliveryEvent => ({
  type: 'delivery.begun',
  at: now,
  data: { until: secondsAfter(now, LEASE_SECONDS) },
});

function queue(state: DeliveryState, now: string, subject: DeliverySubject): DeliveryEvent[] {
  if (state) return [];
  const queued: DeliveryEvent = { type: 'delivery.queued', at: now, data: subject };
  // Whoever asks for a test waits for its result, so no job may take it first.
  return subject.type === 'webhook.test' ? [queued, begun(now)] : [queued];
}

function begin({ dueAt }: Delivery, now: string, isByHand: boolean): DeliveryEvent[] {
  const isDue = dueAt !== null && dueAt <= now;
  return isDue || isByHand ? [begun(now)] : [];
}

function end(delivery: Delivery, now: string, ending: Ending): DeliveryEvent[] {
  // An attempt that another has overtaken counts only if it got through.
  if (delivery.openAttempt !== ending.attempt && !isAccepted(ending.result)) return [];
  const data = { ...ending.result, retry_at: retryAt(delivery, now, ending) };
  return [{ type: 'delivery.ended', at: now, data }];
}

function decide(state: DeliveryState, command: DeliveryCommand): DeliveryEvent[] {
  switch (command.type) {
    case 'queue':
      return queue(state, command.now, command.subject);
    case 'begin':
      return begin(knownDelivery(state), command.now, command.isByHand);
    case 'end':
      return end(knownDelivery(state), command.now, command);
  }
}

function evolve(state: DeliveryState, event: DeliveryEvent): Delivery {
  const { type, at } = event;
  switch (type) {
    case 'delivery.queued': {
      mustHold(event, { delivery_id: 'string', webhook_id: 'string', timestamp: 'string' });
      const { delivery_id, webhook_id, type: told, timestamp, event: about } = event.data;
      const subject = { delivery_id, webhook_id, type: told, timestamp, event: about };
      return { subject, dueAt: at, attemptCount: 0 };
    }
    case 'delivery.begun': {
      mustHold(event, { until: 'string' });
      const delivery = stateBefore(event, state);
      const attempt = delivery.attemptCount + 1;
      return { ...delivery, dueAt: event.data.until, openAttempt: attempt, attemptCount: attempt };
    }
    case 'delivery.ended': {
      const { subject, attemptCount, failingSince = at } = stateBefore(event, state);
      const { status, failure, retry_at } = event.data;
      const last = { status, failure, at };
      const ended = { subject, dueAt: retry_at, attemptCount, last };
      return isAccepted(last) ? ended : { ...ended, failingSince };
    }
    default:
      return unknownEvent(type);
  }
}

export const deliveryDecider: Decider<DeliveryState, DeliveryCommand, DeliveryEvent> = {
  initial: undefined,
  decide,
  evolve,
};
