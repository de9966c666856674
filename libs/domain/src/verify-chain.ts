import { dataOf, EMPTY_CHAIN, eventHash, type AuditEvent, type ChainHead } from './audit-chain.ts';
import { isStub, isWhole, PERSON_ERASED, stubsSha256, type ServedEvent } from './erasure.ts';
import { isJsonObject } from './unreadable-event.ts';

/** The ways in which a chain can fail to verify. */
export const BREAK_REASONS = [
  'hash_mismatch',
  'broken_link',
  'seq_bad_start',
  'seq_gap',
  'seq_duplicate',
  'head_mismatch',
  'unexplained_stub',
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
    Record<'hash_ok' | 'link_ok' | 'seq_ok', boolean> & { erased_at?: string })[];
  /** How many events are stubs that an erasure accounts for. Absent where there is none. */
  erased_count?: number;
  /** When the last of those was erased. */
  erased_at?: string;
}

type EventCheck = ChainVerdict['events'][number];

function sequenceFault(seq: number, before: ChainHead): BreakReason | null {
  if (seq === before.seq + 1) return null;
  if (before.hash === null) return 'seq_bad_start';
  return seq === before.seq ? 'seq_duplicate' : 'seq_gap';
}

function firstFault(event: ServedEvent, check: EventCheck, before: ChainHead): BreakReason | null {
  if (!check.hash_ok) return isStub(event) ? 'unexplained_stub' : 'hash_mismatch';
  if (!check.link_ok) return 'broken_link';
  return sequenceFault(event.seq, before);
}

function hashHolds(event: AuditEvent, recomputed: string): boolean {
  const hashedTime = dataOf(event).at ?? event.created_at;
  return recomputed === event.event_hash && hashedTime === event.created_at;
}

/** The events that an erasure names. None, if it is damaged or they are not as it saw them. */
function namedBy(erasure: AuditEvent, bySeq: ReadonlyMap<number, ServedEvent>): ServedEvent[] {
  const { seqs, stubs_sha256 } = dataOf(erasure);
  if (!Array.isArray(seqs) || !hashHolds(erasure, eventHash(erasure))) return [];
  const named = seqs.flatMap((seq: number) => bySeq.get(seq) ?? []);
  if (stubs_sha256 !== undefined && stubs_sha256 !== stubsSha256(named)) return [];
  return named.filter(
    ({ envelope_id, seq, event_type }) =>
      envelope_id === erasure.envelope_id && seq < erasure.seq && event_type !== PERSON_ERASED,
  );
}

/** When each stub was erased. One that no intact erasure accounts for is left out. */
function erasureTimes(events: readonly ServedEvent[]): Map<ServedEvent, string> {
  const times = new Map<ServedEvent, string>();
  if (!events.some(isStub)) return times;
  const bySeq = new Map(events.map((event) => [event.seq, event]));
  const erasures = events.filter(isWhole).filter(({ event_type }) => event_type === PERSON_ERASED);
  for (const erasure of erasures) {
    for (const stub of namedBy(erasure, bySeq).filter(isStub)) {
      if (!times.has(stub)) times.set(stub, erasure.created_at);
    }
  }
  return times;
}

/**
 * Recomputes a chain, or with `from` a later stretch of one. Events follow the attested head, so
 * any may match it. A stub holds only where a later `person.erased` among the events names it.
 */
export function verifyChain(
  events: readonly ServedEvent[],
  attestedHead: string | null,
  from = EMPTY_CHAIN,
): ChainVerdict {
  const erased = erasureTimes(events);
  let broken: { at: number | null; reason: BreakReason } | undefined;
  let headMatch = false;
  let before = from;
  const checks: EventCheck[] = [];
  for (const event of events) {
    const { seq, id, event_type, created_at } = event;
    const erased_at = erased.get(event);
    const hash = isStub(event) ? erased_at && event.event_hash : eventHash(event);
    const check: EventCheck = {
      seq,
      id,
      event_type,
      created_at,
      hash_ok: hash !== undefined && (isStub(event) || hashHolds(event, hash)),
      link_ok: (event.prev_event_hash ?? null) === before.hash,
      seq_ok: sequenceFault(seq, before) === null,
      ...(erased_at && { erased_at }),
    };
    const reason = firstFault(event, check, before);
    if (reason && !broken) broken = { at: seq, reason };
    if (hash === attestedHead) headMatch = true;
    checks.push(check);
    before = { seq, hash: event.event_hash };
  }
  if (attestedHead !== null && !headMatch) broken ??= { at: null, reason: 'head_mismatch' };
  const lastErasure = [...erased.values()].sort().at(-1);
  return {
    valid: !broken,
    event_count: events.length,
    broken_at: broken?.at ?? null,
    reason: broken?.reason ?? null,
    head_checked: attestedHead !== null,
    head_match: attestedHead === null ? null : headMatch,
    events: checks,
    ...(lastErasure && { erased_count: erased.size, erased_at: lastErasure }),
  };
}

/** The head that the signer signed when finalizing, as the events themselves record it. */
export function attestedHeadOf(events: readonly ServedEvent[]): string | null {
  const final = events.find(({ event_type }) => event_type === 'envelope.finalized');
  if (!final) return null;
  const payload = dataOf(final).final_payload;
  const head = isJsonObject(payload) ? payload.audit_chain_head_hash : undefined;
  return typeof head === 'string' ? head : null;
}
