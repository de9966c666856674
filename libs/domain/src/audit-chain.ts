import { hashJson, sha256Hex } from '@freesign/crypto';
import type { DomainEvent } from './decider.ts';
import { isStub, type ServedEvent } from './erasure.ts';
import { isJsonObject, unreadable, UnreadableEvent } from './unreadable-event.ts';

/**
 * An event as it is stored and served. In a stream that is not an envelope's, `envelope_id` names
 * that stream.
 */
export interface AuditEvent {
  id: string;
  envelope_id: string;
  signer_id: string | null;
  event_type: string;
  event_data_json: string;
  prev_event_hash: string | null;
  event_hash: string;
  seq: number;
  ip_hash: string | null;
  user_agent_hash: string | null;
  cf_country: string | null;
  created_at: string;
}

/** The number and hash of a stream's newest event. */
export interface ChainHead {
  seq: number;
  hash: string | null;
}

/** Who caused an event. */
export interface Origin {
  ipHash: string | null;
  userAgentHash: string | null;
  country: string | null;
  fingerprint: object | null;
}

/** The head of a stream that has no event yet. */
export const EMPTY_CHAIN: ChainHead = { seq: 0, hash: null };
/** The origin of what the server does by itself. */
export const NO_ORIGIN: Origin = {
  ipHash: null,
  userAgentHash: null,
  country: null,
  fingerprint: null,
};

const EVENT_VERSION = 1;

/** The hash that links an event into its chain. Which members it covers is part of the format. */
export function eventHash(event: Omit<AuditEvent, 'event_hash'>): string {
  return hashJson({
    envelope_id: event.envelope_id,
    signer_id: event.signer_id ?? null,
    event_type: event.event_type,
    event_data_json: event.event_data_json,
    prev_event_hash: event.prev_event_hash ?? null,
    ip_hash: event.ip_hash ?? null,
    user_agent_hash: event.user_agent_hash ?? null,
    cf_country: event.cf_country ?? null,
  });
}

/**
 * Makes an event the next link of its stream. The hash leaves `created_at` out, so the data repeats
 * the time. It also commits to the part that is not served.
 */
export function chainEvent(
  stream: string,
  head: ChainHead,
  id: string,
  event: DomainEvent,
  origin: Origin,
): AuditEvent {
  const unhashed = {
    id,
    envelope_id: stream,
    signer_id: event.signerId ?? null,
    event_type: event.type,
    event_data_json: JSON.stringify({
      v: EVENT_VERSION,
      at: event.at,
      ...event.data,
      private_sha256: event.encrypted && sha256Hex(event.encrypted),
      request_fingerprint: origin.fingerprint ?? undefined,
    }),
    prev_event_hash: head.hash,
    seq: head.seq + 1,
    ip_hash: origin.ipHash,
    user_agent_hash: origin.userAgentHash,
    cf_country: origin.country,
    created_at: event.at,
  };
  return { ...unhashed, event_hash: eventHash(unhashed) };
}

function parsedData({ event_data_json }: AuditEvent): unknown {
  try {
    return JSON.parse(event_data_json);
  } catch {
    return undefined;
  }
}

/**
 * A stored event, as `evolve` takes it. Throws an UnreadableEvent for damaged data or a newer
 * version. Whether its type is known is for `evolve` to say.
 */
export function toDomainEvent<Event extends DomainEvent>(
  stored: AuditEvent,
  encrypted?: string,
): Event {
  const type = stored.event_type;
  const data = parsedData(stored);
  if (!isJsonObject(data)) unreadable({ type }, 'has data that is not a JSON object');
  const { v: version = EVENT_VERSION } = data;
  if (typeof version !== 'number') unreadable({ type }, 'has a version that is not a number');
  if (version > EVENT_VERSION) {
    throw new UnreadableEvent(
      'event_version_unknown',
      'A newer FreeSign wrote these events. Upgrade to read them.',
    );
  }
  const event: DomainEvent = {
    type,
    at: stored.created_at,
    signerId: stored.signer_id ?? undefined,
    data,
    encrypted,
  };
  return event as Event;
}

/** An event's data, or nothing for a stub, or where that is not a JSON object. */
export function dataOf(event: ServedEvent): Record<string, unknown> {
  if (isStub(event)) return {};
  try {
    const data: unknown = JSON.parse(event.event_data_json);
    return isJsonObject(data) ? data : { ...(data as object) };
  } catch {
    return {};
  }
}
