import type { AuditEvent } from '@freesign/domain';
import { auditEventSchema } from '@freesign/evidence';
import * as z from 'zod';
import type { StoredEvent } from './event-store.ts';

/**
 * An event as it is written down: in EventStoreDB's data, and in a line of an export. `sealed` is
 * the stored name of the encrypted part, there and in PostgreSQL's column.
 */
export interface StoredRecord {
  event: AuditEvent;
  sealed?: string;
}

/** What a store knows of a record without reading its content. */
export interface RecordPlace {
  stream: string;
  seq: number;
  id: string;
}

const recordSchema = z.object({ event: auditEventSchema, sealed: z.string().optional() });

// A guard, not a parse: the event is served exactly as it was stored, in its members' order.
const isRecord = (value: unknown): value is StoredRecord => recordSchema.safeParse(value).success;

/** Gives the encrypted part its stored name. */
export function toRecord({ event, encrypted }: StoredEvent): StoredRecord {
  return { event, sealed: encrypted };
}

/** The reverse of `toRecord`. */
export function fromRecord({ event, sealed }: StoredRecord): StoredEvent {
  return { event, encrypted: sealed };
}

/** Never throws, since one bad record must not stop the feed of all the other streams. */
export function readRecord(record: unknown, place: RecordPlace): StoredEvent {
  if (!isRecord(record)) return damagedEvent(place);
  const isInPlace = record.event.envelope_id === place.stream && record.event.seq === place.seq;
  return isInPlace ? fromRecord(record) : damagedEvent(place);
}

/** Holds the place of a record that is no event. It has no data, so the domain refuses it. */
export function damagedEvent({ stream, seq, id }: RecordPlace): StoredEvent {
  const event: AuditEvent = {
    id,
    envelope_id: stream,
    signer_id: null,
    event_type: 'damaged',
    event_data_json: '',
    prev_event_hash: null,
    event_hash: '',
    seq,
    ip_hash: null,
    user_agent_hash: null,
    cf_country: null,
    created_at: '',
  };
  return { event, isDamaged: true };
}
