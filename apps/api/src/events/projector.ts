import type { AuditEvent } from '@freesign/domain';
import type { EntityManager } from 'typeorm';
import { Batcher } from '../database/batcher.ts';
import type { Database, Entity, Migration } from '../database/database.ts';
import type { EventBatch, EventStore, Position } from './event-store.ts';

/** Tables that follow from the events alone. Applying events never signs or sends anything. */
export interface Projection {
  entities: Entity[];
  migrations: Migration[];
  apply(manager: EntityManager, events: readonly AuditEvent[]): Promise<void>;
}

const CHECKPOINT = "SELECT position FROM checkpoints WHERE name = 'projections'";

/** Feeds all projections from one checkpoint, which moves in the transaction that changes their rows. */
export class Projector {
  private readonly catchUps = new Batcher(async (callers: null[]) => (await this.readToEnd(), callers), Infinity);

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
      await this.createTables(manager, true);
    });
    await this.current();
  }

  async createTables(manager: EntityManager, dropFirst: boolean): Promise<void> {
    for (const { entities, migrations } of this.projections) {
      const tables = entities.map((entity) => manager.dataSource.getMetadata(entity).tableName);
      if (dropFirst) await manager.query(`DROP TABLE IF EXISTS ${tables.join()}`);
      for (const Step of migrations) await new Step().up(manager.queryRunner!);
    }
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
      const [{ position }] = await manager.query<[{ position: Position }]>(`${CHECKPOINT} FOR UPDATE`);
      if (position !== batch.after) return position === batch.position;
      const events = batch.events.map(({ event }) => event);
      for (const projection of this.projections) await projection.apply(manager, events);
      await manager.query("UPDATE checkpoints SET position = $1 WHERE name = 'projections'", [batch.position]);
      return true;
    });
  }
}
