import { stubOf, type AuditEvent, type ServedEvent } from '@freesign/domain';
import type { OnUnreadable } from './unreadable.ts';

/** The audit event, which is served as it is, and the encrypted part that never is. */
export interface StoredEvent {
  event: AuditEvent;
  encrypted?: string;
  /** The record is not a well-formed event. Only the stream and `seq` of `event` can be trusted. */
  isDamaged?: true;
  /** Beside `isDamaged`, where the record is sound and its data key is missing. */
  fault?: Error;
  /** When it became a stub. `event` is then its skeleton. */
  erasedAt?: string;
  /** Each person's copy of what the event keeps encrypted, by owner. Erased ones are left out. */
  parts?: Record<string, object>;
  /** In a replay: what the feed gave for this event. */
  skeleton?: AuditEvent;
}

/** The event as anyone may see it. A skeleton is never served. */
export function servedEvent({ event, erasedAt }: StoredEvent): ServedEvent {
  return erasedAt ? stubOf(event) : event;
}

/**
 * A place in the order of all events. It means something only to the store that gave it; null is
 * the beginning.
 */
export type Position = string | null;

/** A stretch of the order of all events. */
export interface EventBatch {
  after: Position;
  /** Where the next batch starts. Equal to `after` once there is nothing more. */
  position: Position;
  events: StoredEvent[];
  /** Whether the batch reached what was the end when it was read. */
  isLast: boolean;
}

/** How much `readAll` reads. */
export interface FeedOptions {
  withEncrypted?: boolean;
  /** The last position to read, where that is not the end. */
  upTo?: Position;
}

/** The stream does not end where the writer expected it to. */
export class RevisionConflict extends Error {}

/**
 * An event's stream is its `envelope_id`, and its `seq` says which revision the writer expects the
 * stream to be at. No read fails over a damaged record: that comes back with `isDamaged`.
 */
export abstract class EventStore {
  /** Whoever reads from this store tells it of an event that they cannot understand. */
  onUnreadable: OnUnreadable = () => undefined;

  /** Told of each stream in which the feed shows an erasure, so that they forget what they hold. */
  readonly onErased = new Set<(stream: string) => void>();

  /**
   * Appends to one stream, all or nothing, and resolves once that is durable. Throws
   * RevisionConflict unless the stream ends just before the first event's `seq`. Repeating an
   * append with the same event ids succeeds, and adds nothing.
   */
  abstract append(events: readonly StoredEvent[]): Promise<void>;

  /** One stream's events in order, encrypted parts included. An unknown stream has none. */
  abstract read(stream: string, afterSeq?: number, limit?: number): Promise<StoredEvent[]>;

  /** A stretch of one stream, as `readAll` gives it. */
  readSkeletons(stream: string, afterSeq: number, limit: number): Promise<StoredEvent[]> {
    return this.read(stream, afterSeq, limit);
  }

  /**
   * The next events of all streams in the order of their commits, so that one that commits late is
   * never skipped.
   */
  abstract readAll(after: Position, options?: FeedOptions): Promise<EventBatch>;

  /**
   * Delivers what follows `after`, then new events as they come, until the signal fires. Rejects
   * when the store goes away.
   */
  abstract subscribe(
    after: Position,
    deliver: (batch: EventBatch) => Promise<void>,
    signal: AbortSignal,
  ): Promise<void>;

  abstract close(): Promise<void>;
}

/** The stream that an append goes to, and the `seq` at which it starts. */
export function startOfAppend(events: readonly StoredEvent[]): { stream: string; seq: number } {
  const [first] = events;
  if (!first) throw new Error('An append needs at least one event.');
  return { stream: first.event.envelope_id, seq: first.event.seq };
}

/**
 * Every batch from the beginning, encrypted parts included, as far as `upTo` or what is the end
 * when it is reached.
 */
export async function* replay(store: EventStore, upTo?: Position): AsyncGenerator<EventBatch> {
  let after: Position = null;
  for (;;) {
    const batch = await store.readAll(after, { withEncrypted: true, upTo });
    yield batch;
    if (batch.isLast) return;
    after = batch.position;
  }
}

/** The whole of `replay`, one event at a time. */
export async function* allEvents(store: EventStore): AsyncGenerator<StoredEvent> {
  for await (const { events } of replay(store)) yield* events;
}
