import { Batcher } from '../database/batcher.ts';
import type { Database } from '../database/database.ts';
import { isOutage } from '../database/outage.ts';
import { pause } from '../jobs/pause.ts';
import type { DataKeyRow } from './data-keys.entities.ts';
import { insertKeysFrom } from './data-keys.ts';
import {
  EventStore,
  RevisionConflict,
  startOfAppend,
  type EventBatch,
  type FeedOptions,
  type Position,
  type StoredEvent,
} from './event-store.ts';
import type { KeyedRecords, RecordsAndKeys } from './keyed-records.ts';
import { readRecord, type RecordPlace } from './stored-record.ts';

/** A row of `events`. `body` is the event as JSON, and `sealed` is its encrypted part. */
interface EventRow extends RecordPlace {
  body: string;
  sealed: string | null;
}

interface Append {
  events: readonly StoredEvent[];
  keys: readonly DataKeyRow[];
}

/** Whether an append went in, or why the database refused it. */
type Outcome = boolean | { refusal: unknown };

const PAGE = 1000;
const POLL_MILLISECONDS = 150;

// Prepared statements, not a repository: an append calls a function, and the reads are on the path
// of every command and every query.
const APPEND = 'SELECT append_records($1, $2, $3, $4, $5, $6) AS results';
const APPEND_WITH_KEYS = `WITH saved AS (${insertKeysFrom('$7')}) ${APPEND}`;
// One snapshot, so that a key is never seen destroyed without the erasure that did it.
const READ_WITH_KEYS = `
  SELECT stream, seq, id, body, sealed, NULL::json AS key FROM events WHERE stream = $1
  UNION ALL
  SELECT stream, 0, id, NULL, NULL, row_to_json(data_keys) FROM data_keys WHERE stream = $1
  ORDER BY seq`;
const READ_STREAM = `
  SELECT stream, seq, id, body, sealed FROM events
  WHERE stream = $1 AND seq > $2 ORDER BY seq LIMIT $3`;
const READ_ALL = `
  SELECT position, stream, seq, id, body, CASE WHEN $2 THEN sealed END AS sealed FROM events
  WHERE position > $1 AND position <= $3 ORDER BY position LIMIT ${PAGE}`;

function parseOrNothing(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

function toStored(row: EventRow): StoredEvent {
  return readRecord({ event: parseOrNothing(row.body), sealed: row.sealed ?? undefined }, row);
}

/**
 * Appends take one global lock, which gives all events one order. Group commit is what makes that
 * lock cheap.
 */
export class PostgresEventStore extends EventStore implements KeyedRecords {
  private readonly appends = new Batcher((appends: Append[]) => this.writeEach(appends));

  constructor(private readonly database: Database) {
    super();
  }

  append(events: readonly StoredEvent[]): Promise<void> {
    return this.appendWithKeys(events, []);
  }

  async appendWithKeys(events: Append['events'], keys: Append['keys']): Promise<void> {
    const { stream, seq } = startOfAppend(events);
    const outcome = await this.appends.submit({ events, keys });
    if (outcome === true) return;
    if (outcome !== false) throw outcome.refusal;
    const stored = await this.read(stream, seq - 1, events.length);
    const isRepeat = events.every(({ event }, i) => stored[i]?.event.id === event.id);
    if (!isRepeat) throw new RevisionConflict(stream);
  }

  async read(stream: string, afterSeq = 0, limit?: number): Promise<StoredEvent[]> {
    const values = [stream, afterSeq, limit ?? null];
    const rows = await this.database.run<EventRow>('read', READ_STREAM, values);
    return rows.map(toStored);
  }

  async readWithKeys(stream: string): Promise<RecordsAndKeys> {
    type Row = EventRow & { key: DataKeyRow | null };
    const rows = await this.database.run<Row>('read-with-keys', READ_WITH_KEYS, [stream]);
    return {
      records: rows.filter(({ key }) => !key).map(toStored),
      keys: rows.flatMap(({ key }) => key ?? []),
    };
  }

  async readAll(
    after: Position,
    { withEncrypted = false, upTo }: FeedOptions = {},
  ): Promise<EventBatch> {
    const rows = await this.database.run<EventRow & { position: string }>('read-all', READ_ALL, [
      after ?? 0,
      withEncrypted,
      upTo ?? Number.MAX_SAFE_INTEGER,
    ]);
    return {
      after,
      position: rows.at(-1)?.position ?? after,
      events: rows.map(toStored),
      isLast: rows.length < PAGE,
    };
  }

  async subscribe(
    after: Position,
    deliver: (batch: EventBatch) => Promise<void>,
    signal: AbortSignal,
  ): Promise<void> {
    let position = after;
    while (!signal.aborted) {
      const batch = await this.readAll(position);
      if (batch.events.length > 0) await deliver(batch);
      if (batch.isLast) await pause(POLL_MILLISECONDS, signal);
      position = batch.position;
    }
  }

  /** The connections are the database's, which closes them. */
  close(): Promise<void> {
    return Promise.resolve();
  }

  /** An append that is refused undoes its whole group, whose others then go in by themselves. */
  private async writeEach(appends: Append[]): Promise<Outcome[]> {
    try {
      return await this.write(appends);
    } catch (error) {
      if (isOutage(error)) throw error;
      if (appends.length === 1) return [{ refusal: error }];
    }
    const outcomes: Outcome[] = [];
    for (const append of appends) outcomes.push(...(await this.writeEach([append])));
    return outcomes;
  }

  /** Commits many appends at once, and says of each whether it went in. */
  private async write(appends: Append[]): Promise<boolean[]> {
    const all = appends.flatMap(({ events }) => events);
    const keys = appends.flatMap((append) => append.keys);
    const beginsAppend = appends.flatMap(({ events }) => events.map((_, i) => i === 0));
    const values = [
      beginsAppend,
      all.map(({ event }) => event.envelope_id),
      all.map(({ event }) => event.seq),
      all.map(({ event }) => event.id),
      all.map(({ event }) => JSON.stringify(event)),
      all.map(({ encrypted }) => encrypted ?? null),
    ];
    const [name, text, more] = keys.length
      ? ['append-with-keys', APPEND_WITH_KEYS, [JSON.stringify(keys)]]
      : ['append', APPEND, []];
    const [row] = await this.database.run<{ results: boolean[] }>(name, text, [...values, ...more]);
    if (!row) throw new Error('append_records gave no answer.');
    // There is a result for each event, and the events of one append share theirs.
    return row.results.filter((_, i) => beginsAppend[i]);
  }
}
