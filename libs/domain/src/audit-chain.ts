import { hashJson, sha256Hex } from '@freesign/crypto';
import type { DomainEvent } from './decider.ts';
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

/** The ways in which a chain can fail to verify. */
export const BREAK_REASONS = [
  'hash_mismatch',
  'broken_link',
  'seq_bad_start',
  'seq_gap',
  'seq_duplicate',
  'head_mismatch',
] as const;
export type BreakReason = (typeof BREAK_REASONS)[number];

/** Whether a chain holds, where it first breaks, and the checks of each event. */
export interface ChainVerdict {
  valid: boolean;
  event_count: number;
  broken_at: number | null;
  reason: BreakReason | null;
  head_checked: boolean;
  head_match: boolean | null;
  events: (Pick<AuditEvent, 'seq' | 'id' | 'event_type' | 'created_at'> &
    Record<'hash_ok' | 'link_ok' | 'seq_ok', boolean>)[];
}

/** An event's data, or nothing where that is not a JSON object. */
export function dataOf(event: AuditEvent): Record<string, unknown> {
  try {
    return { ...(JSON.parse(event.event_data_json) as object) };
  } catch {
    return {};
  }
}

type EventCheck = ChainVerdict['events'][number];

function sequenceFault(seq: number, before: ChainHead): BreakReason | null {
  if (seq === before.seq + 1) return null;
  if (before.hash === null) return 'seq_bad_start';
  return seq === before.seq ? 'seq_duplicate' : 'seq_gap';
}

function firstFault(event: AuditEvent, check: EventCheck, before: ChainHead): BreakReason | null {
  if (!check.hash_ok) return 'hash_mismatch';
  if (!check.link_ok) return 'broken_link';
  return sequenceFault(event.seq, before);
}

function checkEvent(event: AuditEvent, recomputed: string, before: ChainHead): EventCheck {
  const { seq, id, event_type, created_at } = event;
  const hashedTime = dataOf(event).at ?? created_at;
  return {
    seq,
    id,
    event_type,
    created_at,
    hash_ok: recomputed === event.event_hash && hashedTime === created_at,
    link_ok: (event.prev_event_hash ?? null) === before.hash,
    seq_ok: sequenceFault(seq, before) === null,
  };
}

/**
 * Recomputes a chain, or with `from` a later stretch of one. Events follow the attested head, so
 * any may match it.
 */
export function verifyChain(
  events: readonly AuditEvent[],
  attestedHead: string | null,
  from = EMPTY_CHAIN,
): ChainVerdict {
  let broken: { at: number | null; reason: BreakReason } | undefined;
  let headMatch = false;
  let before = from;
  const checks: EventCheck[] = [];
  for (const event of events) {
    const recomputed = eventHash(event);
    const check = checkEvent(event, recomputed, before);
    const reason = firstFault(event, check, before);
    if (reason && !broken) broken = { at: event.seq, reason };
    if (recomputed === attestedHead) headMatch = true;
    checks.push(check);
    before = { seq: event.seq, hash: event.event_hash };
  }
  if (attestedHead !== null && !headMatch) broken ??= { at: null, reason: 'head_mismatch' };
  return {
    valid: !broken,
    event_count: events.length,
    broken_at: broken?.at ?? null,
    reason: broken?.reason ?? null,
    head_checked: attestedHead !== null,
    head_match: attestedHead === null ? null : headMatch,
    events: checks,
  };
}

/** The head that the signer signed when finalizing, as the events themselves record it. */
export function attestedHeadOf(events: readonly AuditEvent[]): string | null {
  const final = events.find(({ event_type }) => event_type === 'envelope.finalized');
  if (!final) return null;
  const payload = dataOf(final).final_payload;
  const head = isJsonObject(payload) ? payload.audit_chain_head_hash : undefined;
  return typeof head === 'string' ? head : null;
}
