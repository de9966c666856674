import type { AuditEvent } from '@freesign/domain';
import { Batcher } from '../database/batcher.ts';
import type { Database } from '../database/database.ts';
import { pause } from '../jobs/jobs.ts';
import {
  EventStore,
  RevisionConflict,
  type EventBatch,
  type FeedOptions,
  type Position,
  type StoredEvent,
} from './event-store.ts';

type Row = { position: string; body: string; encrypted: string | null };

const PAGE = 1000;
const POLL_MILLISECONDS = 150;

const toStored = ({ body, encrypted }: Row): StoredEvent => ({
  event: JSON.parse(body) as AuditEvent,
  encrypted: encrypted ?? undefined,
});

/** Appends take one global lock, which gives all events one order. Group commit is what makes that lock cheap. */
export class PostgresEventStore extends EventStore {
  private readonly appends = new Batcher((appends: (readonly StoredEvent[])[]) =>
    this.write(appends),
  );

  constructor(private readonly database: Database) {
    super();
  }

  async append(events: readonly StoredEvent[]): Promise<void> {
    if (await this.appends.submit(events)) return;
    const { envelope_id: stream, seq } = events[0]!.event;
    const stored = await this.read(stream, seq - 1, events.length);
    if (!events.every(({ event }, i) => stored[i]?.event.id === event.id))
      throw new RevisionConflict(stream);
  }

  private async write(appends: (readonly StoredEvent[])[]): Promise<boolean[]> {
    const all = appends.flat();
    const [row] = await this.database.run<{ results: boolean[] }>(
      'append',
      'SELECT append_events($1, $2, $3, $4, $5, $6) AS results',
      [
        appends.flatMap((events) => events.map((_, i) => i === 0)),
        all.map(({ event }) => event.envelope_id),
        all.map(({ event }) => event.seq),
        all.map(({ event }) => event.id),
        all.map(({ event }) => JSON.stringify(event)),
        all.map(({ encrypted }) => encrypted ?? null),
      ],
    );
    let end = 0;
    return appends.map((events) => row!.results[(end += events.length) - 1]!);
  }

  async read(stream: string, afterSeq = 0, limit?: number): Promise<StoredEvent[]> {
    const query =
      'SELECT body, sealed AS encrypted FROM events WHERE stream = $1 AND seq > $2 ORDER BY seq LIMIT $3';
    return (await this.database.run<Row>('read', query, [stream, afterSeq, limit ?? null])).map(
      toStored,
    );
  }

  async readAll(
    after: Position,
    { withEncrypted = false, upTo }: FeedOptions = {},
  ): Promise<EventBatch> {
    const query = `SELECT position, body, CASE WHEN $2 THEN sealed END AS encrypted FROM events WHERE position > $1 AND position <= $3 ORDER BY position LIMIT ${PAGE}`;
    const rows = await this.database.run<Row>('read-all', query, [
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
    while (!signal.aborted) {
      const batch = await this.readAll(after);
      if (batch.events.length) await deliver(batch);
      if (batch.isLast) await pause(POLL_MILLISECONDS, signal);
      after = batch.position;
    }
  }

  /** The connections are the database's, which closes them. */
  close(): Promise<void> {
    return Promise.resolve();
  }
}
