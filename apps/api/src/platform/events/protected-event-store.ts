import { LRUCache } from 'lru-cache';
import type { DataKeyRow } from './data-keys.entities.ts';
import type { DataKeys } from './data-keys.ts';
import { erasureIn } from './erasure-events.ts';
import {
  EventStore,
  RevisionConflict,
  startOfAppend,
  type EventBatch,
  type FeedOptions,
  type Position,
  type StoredEvent,
} from './event-store.ts';
import type { KeyedRecords } from './keyed-records.ts';
import { NEW_STREAM, type Protector, type StreamSoFar } from './protector.ts';
import { RecordOpener } from './record-opener.ts';
import { hasOrigin } from './skeleton.ts';
import { kindOf, type StreamKind } from './stream-kind.ts';
import { nameOfEvent, unreadableStream } from './unreadable.ts';

/** More than one ceremony has, whose stream is seldom read twice. */
const LONG_STREAM = 8;
const REMEMBERED_EVENTS = 3000;

/** What the store is made of. */
export interface Layers {
  /** The records as they lie at rest. */
  records: EventStore;
  keyed: KeyedRecords;
  dataKeys: DataKeys;
  protector: Protector;
  kinds: readonly StreamKind[];
}

/**
 * Keeps what is personal under data keys, in either store. `read` gives the events back byte for
 * byte, and the feed gives skeletons, so that projections need no key and hold nothing personal.
 */
export class ProtectedEventStore extends EventStore {
  /**
   * Saves an append a read. Nothing is served from it, and it counts only for the very next event,
   * which conflicts if an erasure has come between.
   */
  private readonly written = new LRUCache<string, StreamSoFar>({ max: 1000 });
  /**
   * Saves decrypting a long stream again, such as a request's at each step of each turn. Its
   * records and keys are still fetched, and compared.
   */
  private readonly lastOpened = new LRUCache<string, RecordOpener>({
    maxSize: REMEMBERED_EVENTS,
    sizeCalculation: ({ events }) => events.length,
  });

  constructor(private readonly layers: Layers) {
    super();
  }

  async append(events: readonly StoredEvent[]): Promise<void> {
    const { records, keyed, protector } = this.layers;
    const { stream, seq } = startOfAppend(events);
    if (!this.isPersonal(stream)) {
      if (events.some(({ event }) => hasOrigin(event))) {
        throw new Error('An event with a caller needs a StreamKind that says whose it is.');
      }
      return records.append(events);
    }
    const before = await this.before(stream, seq);
    if (before.skeletons.length !== seq - 1) {
      const stored = before.skeletons.slice(seq - 1);
      if (events.every(({ event }, i) => stored[i]?.id === event.id)) return;
      throw new RevisionConflict(stream);
    }
    const made = protector.protect(events, before);
    await keyed.appendWithKeys(made.records, made.newKeys);
    this.written.set(stream, made.after);
  }

  /** Throws `data_key_missing` where a key is gone and no erasure says why. */
  async read(stream: string, afterSeq = 0, limit = Infinity): Promise<StoredEvent[]> {
    if (!this.isPersonal(stream)) {
      return this.layers.records.read(stream, afterSeq, limit === Infinity ? undefined : limit);
    }
    // All of it, since a later event may have erased these.
    const { events } = await this.open(stream);
    for (const { event, fault } of events) {
      if (!fault) continue;
      this.onUnreadable(event, fault);
      throw unreadableStream(nameOfEvent(event), fault);
    }
    return events.slice(afterSeq, afterSeq + limit);
  }

  override async readSkeletons(
    stream: string,
    afterSeq: number,
    limit: number,
  ): Promise<StoredEvent[]> {
    return this.skeletonsOf(await this.layers.records.read(stream, afterSeq, limit));
  }

  /** With the encrypted parts, the events are whole, and each has its `skeleton` beside it. */
  async readAll(after: Position, options: FeedOptions = {}): Promise<EventBatch> {
    const batch = await this.layers.records.readAll(after, options);
    if (!options.withEncrypted) return this.feed(batch);
    return { ...batch, events: await this.openAll(batch.events) };
  }

  subscribe(
    after: Position,
    deliver: (batch: EventBatch) => Promise<void>,
    signal: AbortSignal,
  ): Promise<void> {
    const feed = async (batch: EventBatch): Promise<void> => deliver(await this.feed(batch));
    return this.layers.records.subscribe(after, feed, signal);
  }

  close(): Promise<void> {
    return this.layers.records.close();
  }

  private isPersonal(stream: string): boolean {
    return kindOf(this.layers.kinds, stream) !== undefined;
  }

  private async before(stream: string, seq: number): Promise<StreamSoFar> {
    if (seq === 1) return NEW_STREAM;
    const known = this.written.get(stream);
    return known?.skeletons.length === seq - 1 ? known : (await this.open(stream)).soFar;
  }

  private async open(stream: string): Promise<RecordOpener> {
    const { keyed, dataKeys, protector } = this.layers;
    const { records, keys } = await keyed.readWithKeys(stream);
    const earlier = this.lastOpened.get(stream);
    const opened = new RecordOpener(records, keys, dataKeys, protector, earlier);
    if (records.length >= LONG_STREAM) this.lastOpened.set(stream, opened);
    if (records.length > 0) this.written.set(stream, opened.soFar);
    return opened;
  }

  private async openAll(records: StoredEvent[]): Promise<StoredEvent[]> {
    const { dataKeys, protector } = this.layers;
    const streams = new Set(records.map(({ event }) => event.envelope_id));
    const keysOf = new Map([...streams].map((stream) => [stream, [] as DataKeyRow[]]));
    for (const row of await dataKeys.of([...streams])) keysOf.get(row.stream)?.push(row);
    const reread = new Map<string, StoredEvent[]>();
    const all: StoredEvent[] = [];
    for (const record of records) {
      const { envelope_id: stream, seq } = record.event;
      const keys = keysOf.get(stream) ?? [];
      let [opened = record] = new RecordOpener([record], keys, dataKeys, protector).events;
      if (opened.fault) {
        // The erasure that explains it may lie in a later batch.
        if (!reread.has(stream)) reread.set(stream, (await this.open(stream)).events);
        opened = reread.get(stream)?.find(({ event }) => event.seq === seq) ?? opened;
      }
      all.push({ ...opened, skeleton: protector.skeletonOf(record) });
    }
    return all;
  }

  /**
   * No checkpoint passes an erasure before its keys are destroyed. That finishes one whose process
   * died between the event and the keys.
   */
  private async feed(batch: EventBatch): Promise<EventBatch> {
    for (const { event } of batch.events) {
      const erasure = erasureIn(event);
      if (!erasure) continue;
      const stream = event.envelope_id;
      this.written.delete(stream);
      this.lastOpened.delete(stream);
      for (const forget of this.onErased) forget(stream);
      await this.layers.dataKeys.destroy(stream, erasure.owners, erasure.seq, erasure.at);
    }
    return { ...batch, events: this.skeletonsOf(batch.events) };
  }

  private skeletonsOf(records: StoredEvent[]): StoredEvent[] {
    return records.map((record) =>
      record.isDamaged ? record : { event: this.layers.protector.skeletonOf(record) },
    );
  }
}
