import type { AuditEvent } from '@freesign/domain';
import type { EntityManager } from 'typeorm';
import { Batcher } from '../database/batcher.ts';
import type { Database, Entity, Migration } from '../database/database.ts';
import { replay, type EventBatch, type EventStore, type Position } from './event-store.ts';

/** Tables that follow from the events alone. Applying events never signs or sends anything. */
export interface Projection {
  entities: Entity[];
  migrations: Migration[];
  apply(manager: EntityManager, events: readonly AuditEvent[]): Promise<void>;
}

export interface TableDifference {
  table: string;
  /** Rows that the events do not give, and rows that they give but the table lacks. */
  wrong: number;
  missing: number;
}

const CHECKPOINT = "SELECT position FROM checkpoints WHERE name = 'projections'";

/** Feeds all projections from one checkpoint, which moves in the transaction that changes their rows. */
export class Projector {
  private readonly catchUps = new Batcher(
    async (callers: null[]) => (await this.readToEnd(), callers),
    Infinity,
  );

  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly projections: readonly Projection[],
  ) {}

  /** The tables, once they hold every event that was acknowledged before this call, by any process. */
  async current(): Promise<EntityManager> {
    await this.catchUps.submit(null);
    return this.database.orm.manager;
  }

  /** Follows the store from the checkpoint until the signal fires, or the store goes away. */
  async follow(signal: AbortSignal): Promise<void> {
    const deliver = async (batch: EventBatch): Promise<void> =>
      void ((await this.apply(batch)) || (await this.current()));
    await this.store.subscribe(await this.checkpoint(), deliver, signal);
  }

  /** How long the oldest event that is not yet projected has waited. */
  async lagSeconds(): Promise<number> {
    const [oldest] = (await this.store.readAll(await this.checkpoint())).events;
    return oldest ? Math.max(0, Date.now() - Date.parse(oldest.event.created_at)) / 1000 : 0;
  }

  /** Drops the tables, makes them anew and replays every event. Running servers may help with the replay. */
  async rebuild(): Promise<void> {
    await this.database.orm.transaction(async (manager) => {
      await manager.query("UPDATE checkpoints SET position = NULL WHERE name = 'projections'");
      await manager.query(`DROP TABLE IF EXISTS ${this.tables.join()}`);
      await this.createTables(manager);
    });
    await this.current();
  }

  /**
   * Replays the events into temporary tables, as far as the checkpoint, and names the real tables that differ from them.
   * It reads one snapshot, so servers may go on working. `inspect` sees each batch on the way.
   */
  compare(inspect: (batch: EventBatch) => Promise<void>): Promise<TableDifference[]> {
    return this.database.orm.transaction('REPEATABLE READ', async (manager) => {
      const [{ position, schema }] = await manager.query<[{ position: Position; schema: string }]>(
        `SELECT (${CHECKPOINT}), quote_ident(current_schema()) AS schema`,
      );
      await manager.query('SET LOCAL search_path = pg_temp');
      await this.createTables(manager);
      for await (const batch of position ? replay(this.store, position) : []) {
        await inspect(batch);
        await this.project(manager, batch);
      }
      const differences: TableDifference[] = [];
      for (const table of this.tables) {
        const [real, replayed] = [schema, 'pg_temp'].map(
          (from) => `SELECT md5(t::text) FROM ${from}.${table} t`,
        );
        const [counts] = await manager.query<[{ wrong: number; missing: number }]>(
          `SELECT (SELECT count(*)::int FROM (${real} EXCEPT ${replayed}) a) AS wrong,
                  (SELECT count(*)::int FROM (${replayed} EXCEPT ${real}) b) AS missing`,
        );
        if (counts.wrong || counts.missing) differences.push({ table, ...counts });
        await manager.query(`DROP TABLE pg_temp.${table}`);
      }
      return differences;
    });
  }

  private get tables(): string[] {
    const entities = this.projections.flatMap((projection) => projection.entities);
    return entities.map((entity) => this.database.orm.getMetadata(entity).tableName);
  }

  private async createTables(manager: EntityManager): Promise<void> {
    for (const Step of this.projections.flatMap(({ migrations }) => migrations))
      await new Step().up(manager.queryRunner!);
  }

  private async project(manager: EntityManager, batch: EventBatch): Promise<void> {
    const events = batch.events.map(({ event }) => event);
    for (const projection of this.projections) await projection.apply(manager, events);
  }

  private async checkpoint(): Promise<Position> {
    return (await this.database.run<{ position: Position }>('checkpoint', CHECKPOINT))[0]!.position;
  }

  private async readToEnd(): Promise<void> {
    // Under load there is always one more event, so this stops at what was the end, not at an empty batch.
    for (let isAtEnd = false; !isAtEnd;) {
      const batch = await this.store.readAll(await this.checkpoint());
      isAtEnd = batch.position === batch.after || ((await this.apply(batch)) && batch.isLast);
    }
  }

  /** False where the checkpoint is no longer where the batch starts, because someone else has moved it. */
  private apply(batch: EventBatch): Promise<boolean> {
    return this.database.orm.transaction(async (manager) => {
      const [{ position }] = await manager.query<[{ position: Position }]>(
        `${CHECKPOINT} FOR UPDATE`,
      );
      if (position !== batch.after) return position === batch.position;
      await this.project(manager, batch);
      await manager.query("UPDATE checkpoints SET position = $1 WHERE name = 'projections'", [
        batch.position,
      ]);
      return true;
    });
  }
}
