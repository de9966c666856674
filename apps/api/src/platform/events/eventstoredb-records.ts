// How our events and positions are written in EventStoreDB, and read from it.
import {
  jsonEvent,
  type AllStreamRecordedEvent,
  type EventData,
  type Position as LogPosition,
  type RecordedEvent,
} from '@eventstore/db-client';
import { sha256Hex } from '@freesign/crypto';
import type { EventBatch, Position, StoredEvent } from './event-store.ts';
import { isProtected } from './protected-record.ts';
import { damagedEvent, readRecord, toRecord } from './stored-record.ts';

/** Other programs may share the server. It also puts all our streams into one category. */
export const STREAM_PREFIX = 'freesign-';

/** The record's format. An older FreeSign refuses a 2, and so never takes a skeleton for whole. */
const DATA_VERSIONS: readonly unknown[] = [1, 2];

/** The server knows a repeated append by its events' UUIDs, so those follow from our ids. */
function uuidOf(id: string): string {
  const hex = sha256Hex(id);
  // The two fixed digits are the UUID's version and its variant.
  return [
    hex.slice(0, 8),
    hex.slice(8, 12),
    `8${hex.slice(13, 16)}`,
    `8${hex.slice(17, 20)}`,
    hex.slice(20, 32),
  ].join('-');
}

/** An event as the client appends it. */
export function toEventData(stored: StoredEvent): EventData {
  return jsonEvent({
    id: uuidOf(stored.event.id),
    type: stored.event.event_type,
    data: { version: isProtected(stored) ? 2 : 1, ...toRecord(stored) },
  });
}

function hasOurVersion(data: unknown): boolean {
  if (typeof data !== 'object' || data === null) return false;
  return 'version' in data && DATA_VERSIONS.includes(data.version);
}

/** Data of another version or shape comes back as a damaged event. */
export function toStored({ streamId, revision, id, data }: RecordedEvent): StoredEvent {
  const place = { stream: streamId.slice(STREAM_PREFIX.length), seq: Number(revision) + 1, id };
  return hasOurVersion(data) ? readRecord(data, place) : damagedEvent(place);
}

/** A record's place in the server's log, as a checkpoint holds it. */
export function positionOf({ position }: AllStreamRecordedEvent): string {
  return `${position.commit}/${position.prepare}`;
}

/** The reverse of `positionOf`. The beginning has no place in the log. */
export function toLogPosition(position: Position | undefined): LogPosition | undefined {
  const [commit, prepare] = position?.split('/') ?? [];
  return commit && prepare ? { commit: BigInt(commit), prepare: BigInt(prepare) } : undefined;
}

/** Whether a record lies at `end` or before it. */
export function isUpTo({ position }: AllStreamRecordedEvent, end: LogPosition): boolean {
  if (position.commit !== end.commit) return position.commit < end.commit;
  return position.prepare <= end.prepare;
}

/** The server's own events, and other programs', move the position and nothing else. */
export function batchOf(
  after: Position,
  records: AllStreamRecordedEvent[],
  { isLast, withEncrypted = false }: { isLast: boolean; withEncrypted?: boolean },
): EventBatch {
  const events = records.filter(({ streamId }) => streamId.startsWith(STREAM_PREFIX)).map(toStored);
  const last = records.at(-1);
  return {
    after,
    position: last ? positionOf(last) : after,
    events: withEncrypted ? events : events.map((stored) => ({ ...stored, encrypted: undefined })),
    isLast,
  };
}
