import { FreeSignError } from '@freesign/crypto';
import { In, type EntityManager } from 'typeorm';
import { Batcher } from '../database/batcher.ts';
import { CheckpointRow } from '../database/core.entities.ts';
import type { Database } from '../database/database.ts';
import { replay, type EventBatch, type EventStore, type Position } from './event-store.ts';
import type { Projections } from './projection.ts';
import { StalledStream } from './stalled-streams.ts';
import { compareTables, type TableDifference } from './table-comparison.ts';
import { unreadableStream, type OnUnreadable } from './unreadable.ts';

export type { Projection } from './projection.ts';

interface Checkpoint {
  position: Position;
  hasStalled: boolean;
}

// Raw, since every query pays for it: one round trip tells both.
const CHECKPOINT = `
  SELECT position, EXISTS (SELECT FROM stalled_streams) AS "hasStalled"
  FROM checkpoints WHERE name = 'tables'`;
const LOCK = "SELECT position FROM checkpoints WHERE name = 'tables' FOR UPDATE";
const RESUMED_AT_ONCE = 200;

/**
 * Feeds all projections from one checkpoint, which moves in the transaction that changes their
 * rows. The checkpoint moves past an event that cannot be read, and its stream is noted as stalled.
 * Any process that can read the event resumes the stream, as a newer one does during an upgrade.
 */
export class Projector {
  private readonly catchUps = new Batcher(async (callers: null[]) => {
    await this.readToEnd();
    return callers;
  }, Infinity);
  /**
   * Whether a stream may be stalled. Only `readToEnd` lowers it, one round at a time: any other
   * reader could do so between a stall and its commit.
   */
  private hasStalled = false;
  /** The events at which this process has failed to resume a stream, and would fail again. */
  private readonly beyondUs = new Set<string>();

  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly projections: Projections,
  ) {}

  /**
   * The tables, once they hold every event that any process acknowledged before this call. A query
   * about one stream names it, and is refused while that stream is stalled.
   */
  async current(stream?: string): Promise<EntityManager> {
    await this.catchUps.submit(null);
    const [stalled] = stream === undefined ? [] : await this.stillStalled([stream]);
    if (stalled) {
      throw unreadableStream(stalled.event_id, new FreeSignError(stalled.code, stalled.reason));
    }
    return this.database.orm.manager;
  }

  /** Those of these streams whose rows are out of date. Call `current` first. */
  async stalledAmong(streams: string[]): Promise<Set<string>> {
    return new Set((await this.stillStalled(streams)).map(({ stream }) => stream));
  }

  stalled(): Promise<StalledStream[]> {
    return this.database.repository(StalledStream).find({ order: { stream: 'ASC' } });
  }

  countStalled(): Promise<number> {
    return this.database.repository(StalledStream).count();
  }

  /** Projects what another process could not read, as far as this one can. */
  async resumeStalled(): Promise<void> {
    for (const stalled of await this.stalled()) await this.resume(stalled);
  }

  /** Follows the store from the checkpoint until the signal fires, or the store goes away. */
  async follow(signal: AbortSignal): Promise<void> {
    const deliver = async (batch: EventBatch): Promise<void> => {
      const isApplied = await this.apply(batch);
      if (!isApplied) await this.current();
    };
    const { position } = await this.checkpoint();
    await this.store.subscribe(position, deliver, signal);
  }

  /** How long the oldest event after the checkpoint has waited. A damaged one tells no time. */
  async lagSeconds(): Promise<number> {
    const { position } = await this.checkpoint();
    const { events } = await this.store.readAll(position);
    const oldest = events.map(({ event }) => Date.parse(event.created_at)).find(Number.isFinite);
    return oldest === undefined ? 0 : Math.max(0, Date.now() - oldest) / 1000;
  }

  /**
   * Drops the tables, makes them anew and replays every event. Running servers may help with the
   * replay. Returns the streams that could not be replayed to their end.
   */
  async rebuild(): Promise<StalledStream[]> {
    await this.database.orm.transaction((manager) => this.emptyTables(manager));
    await this.current();
    await this.resumeStalled();
    return this.stalled();
  }

  /** Within a transaction: makes the tables anew, and puts the checkpoint at the beginning. */
  async emptyTables(manager: EntityManager): Promise<void> {
    await moveCheckpoint(manager, null);
    await manager.query(`DROP TABLE IF EXISTS stalled_streams, ${this.tables.join()}`);
    await this.projections.createTables(manager);
  }

  /** For a long replay. `onBatch` is told where each batch starts, and may throw to stop. */
  catchUp(onBatch: (after: Position) => void): Promise<void> {
    return this.readToEnd(onBatch);
  }

  /**
   * Replays the events into temporary tables, as far as the checkpoint, and names the real tables
   * that differ from them. It reads one snapshot, so servers may go on working. `inspect` sees each
   * batch on the way.
   */
  compare(inspect: (batch: EventBatch) => Promise<void>): Promise<TableDifference[]> {
    return this.database.orm.transaction('REPEATABLE READ', async (manager) => {
      const { position } = await manager.findOneByOrFail(CheckpointRow, { name: 'tables' });
      return compareTables(manager, this.tables, async () => {
        await this.projections.createTables(manager);
        for await (const batch of position ? replay(this.store, position) : []) {
          await inspect(batch);
          await this.project(manager, batch.events);
        }
        await manager.query('DROP TABLE pg_temp.stalled_streams');
      });
    });
  }

  private get tables(): string[] {
    const { orm } = this.database;
    return this.projections.entities.map((entity) => orm.getMetadata(entity).tableName);
  }

  private project(manager: EntityManager, stored: EventBatch['events']): Promise<void> {
    const events = stored.map(({ event, skeleton }) => skeleton ?? event);
    return this.projections.project(manager, events, this.store.onUnreadable);
  }

  private async checkpoint(): Promise<Checkpoint> {
    const [row] = await this.database.run<Checkpoint>('checkpoint', CHECKPOINT);
    if (!row) throw new Error('The checkpoint of the projections is missing.');
    return row;
  }

  private async readToEnd(onBatch?: (after: Position) => void): Promise<void> {
    // Under load there is always one more event, so this stops at what was the end.
    for (;;) {
      const { position, hasStalled } = await this.checkpoint();
      this.hasStalled = hasStalled;
      onBatch?.(position);
      const batch = await this.store.readAll(position);
      if (batch.position === batch.after) return;
      const isApplied = await this.apply(batch);
      if (isApplied && batch.isLast) return;
    }
  }

  /** False where someone else has moved the checkpoint from where the batch starts. */
  private apply(batch: EventBatch): Promise<boolean> {
    return this.database.orm.transaction(async (manager) => {
      const [{ position }] = await manager.query<[Checkpoint]>(LOCK);
      if (position !== batch.after) {
        // Whoever moved it may have stalled a stream.
        this.hasStalled = true;
        return position === batch.position;
      }
      const events = batch.events.map(({ event }) => event);
      const onUnreadable: OnUnreadable = (event, failure) => {
        this.hasStalled = true;
        this.store.onUnreadable(event, failure);
      };
      await this.projections.project(manager, events, onUnreadable);
      await moveCheckpoint(manager, batch.position);
      return true;
    });
  }

  private async stillStalled(streams: string[]): Promise<StalledStream[]> {
    if (!this.hasStalled) return [];
    const find = (): Promise<StalledStream[]> =>
      this.database.repository(StalledStream).findBy({ stream: In(streams) });
    const found = await find();
    if (found.length === 0) return [];
    for (const stalled of found) await this.resume(stalled);
    return find();
  }

  private async resume({ stream, from_seq }: StalledStream): Promise<void> {
    if (this.beyondUs.has(`${stream} ${from_seq}`)) return;
    await this.database.orm.transaction(async (manager) => {
      await manager.query(LOCK);
      const stalled = await manager.findOneBy(StalledStream, { stream });
      if (!stalled) return;
      await manager.delete(StalledStream, { stream });
      for (let after = stalled.from_seq - 1; after < stalled.to_seq; after += RESUMED_AT_ONCE) {
        const count = Math.min(RESUMED_AT_ONCE, stalled.to_seq - after);
        await this.project(manager, await this.store.readSkeletons(stream, after, count));
      }
      const again = await manager.findOneBy(StalledStream, { stream });
      if (again) this.beyondUs.add(`${stream} ${again.from_seq}`);
    });
  }
}

async function moveCheckpoint(manager: EntityManager, position: Position): Promise<void> {
  await manager.update(CheckpointRow, { name: 'tables' }, { position });
}
