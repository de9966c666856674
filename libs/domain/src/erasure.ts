// What a chain shows of an erased person, and the event that accounts for it.
import { FreeSignError, hashJson } from '@freesign/crypto';
import type { AuditEvent } from './audit-chain.ts';
import type { DomainEvent } from './decider.ts';

/** All that is served of an erased event. Its hash can no longer be recomputed. */
export interface AuditStub {
  id: string;
  envelope_id: string;
  seq: number;
  event_type: string;
  created_at: string;
  event_hash: string;
  prev_event_hash: string | null;
  erased: true;
}

/** An event as `/audit` serves it: whole, or a stub. */
export type ServedEvent = AuditEvent | AuditStub;

export const PERSON_ERASED = 'person.erased';

/** The operator was asked to, the time ran out, or the person did it themselves. */
export type ErasureReason = 'request' | 'expiry' | 'own';

/** It holds nothing personal, and is always served whole. */
export type PersonErased = DomainEvent<
  typeof PERSON_ERASED,
  {
    /** Exactly the earlier events of this stream that become stubs, in ascending order. */
    seqs: number[];
    reason: ErasureReason;
    /** Links fix only the last hash of a run of stubs. This fixes all that they show. */
    stubs_sha256?: string;
    /** Whose data keys it destroys, by their ids or roles in this stream. */
    owners?: string[];
  }
>;

/** Whether a decider sees only what lies in plain: in a projection, or of an erased event. */
export function isSkeleton({ data }: DomainEvent): boolean {
  return 'skeleton' in data && data.skeleton === true;
}

export function isStub(event: ServedEvent): event is AuditStub {
  return 'erased' in event && event.erased === true;
}

export function isWhole(event: ServedEvent): event is AuditEvent {
  return !isStub(event);
}

/** Takes a whole event, or its skeleton. */
export function stubOf(event: Omit<AuditStub, 'erased'>): AuditStub {
  const { id, envelope_id, seq, event_type, created_at, event_hash, prev_event_hash } = event;
  return {
    id,
    envelope_id,
    seq,
    event_type,
    created_at,
    event_hash,
    prev_event_hash: prev_event_hash ?? null,
    erased: true,
  };
}

/** What `person.erased` commits to. */
export function stubsSha256(events: readonly Omit<AuditStub, 'erased'>[]): string {
  return hashJson(events.map(stubOf));
}

/** The event that turns these events of one stream into stubs. */
export function personErased(
  events: readonly Omit<AuditStub, 'erased'>[],
  reason: ErasureReason,
  at: string,
): PersonErased {
  const inOrder = events.toSorted((a, b) => a.seq - b.seq);
  const seqs = inOrder.map(({ seq }) => seq);
  return { type: PERSON_ERASED, at, data: { seqs, reason, stubs_sha256: stubsSha256(inOrder) } };
}

/** The words for what is gone, such as "erased on 2026-03-01". The day is UTC's. */
export function erasedOn(erasedAt: string): string {
  return `erased on ${erasedAt.slice(0, 10)}`;
}

/** The refusal for what is gone. The server answers it as 410 `erased`, with `erased_at`. */
export class Erased extends FreeSignError {
  constructor(
    readonly erasedAt: string,
    what = 'This record',
  ) {
    const stillValid = 'Signed files and proof bundles that people hold can still be verified.';
    super('erased', `${what} was ${erasedOn(erasedAt)}. ${stillValid}`, {
      params: { date: erasedAt },
    });
  }
}
