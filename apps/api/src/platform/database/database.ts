import { FreeSignError, messageOf } from '@freesign/crypto';
import type { Pool, QueryResultRow } from 'pg';
import {
  DataSource,
  type EntityManager,
  type EntityTarget,
  type MigrationInterface,
  type ObjectLiteral,
  type Repository,
} from 'typeorm';
import { APPLICATION_NAME, mustHaveNoOlderProcess } from './older-processes.ts';

export type Migration = new () => MigrationInterface;
export type Entity = new () => ObjectLiteral;

const MIGRATION_LOCK = 8787_001;

/** PostgreSQL, migrated to this version's tables. */
export class Database {
  private readonly pool: Pool;

  private constructor(readonly orm: DataSource) {
    this.pool = (orm.driver as unknown as { master: Pool }).master;
    // A connection that breaks while it is lent out would otherwise end the process. Its query
    // fails all the same.
    this.pool.on('acquire', (client) => {
      if (client.listenerCount('error') < 2) client.on('error', () => undefined);
    });
  }

  /** `isPatient` lifts the time-out, for commands that go through whole tables. */
  static async open(
    url: string,
    entities: Entity[],
    migrations: Migration[],
    isPatient = false,
  ): Promise<Database> {
    const extra = { query_timeout: isPatient ? undefined : 15_000, keepAlive: true };
    const options = {
      url,
      entities,
      migrations,
      extra,
      applicationName: APPLICATION_NAME,
      poolSize: 10,
      connectTimeoutMS: 2000,
      installExtensions: false,
    };
    const orm = new DataSource({ type: 'postgres', ...options, poolErrorHandler: () => undefined });
    try {
      await orm.initialize();
    } catch (cause) {
      const reason = messageOf(cause) || (cause as { code?: string }).code;
      throw new FreeSignError(
        'database_failed',
        `The database at DATABASE_URL cannot be reached: ${reason}`,
        {
          cause,
        },
      );
    }
    const database = new Database(orm);
    try {
      await mustHaveNoOlderProcess(orm.manager);
      await orm.transaction(async (lock) => {
        await lock.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
        await orm.runMigrations({ transaction: 'all' });
      });
    } catch (error) {
      await database.close();
      throw error;
    }
    return database;
  }

  /** A table as it is now. A query that must see every command asks the Projector instead. */
  repository<Row extends ObjectLiteral>(entity: EntityTarget<Row>): Repository<Row> {
    return this.orm.getRepository(entity);
  }

  /** A prepared statement, for the hot paths. `name` must belong to one text only. */
  async run<Row extends QueryResultRow>(
    name: string,
    text: string,
    values: unknown[] = [],
  ): Promise<Row[]> {
    // Shorter than the projections' time-out, because a request is waiting for it.
    const query = { name, text, values, query_timeout: 4000 };
    return (await this.pool.query<Row>(query)).rows;
  }

  close(): Promise<void> {
    return this.orm.destroy();
  }
}

/** Inserts or replaces many rows in one statement, which TypeORM is too slow to assemble. */
export async function saveRows<Row extends ObjectLiteral>(
  manager: EntityManager,
  entity: EntityTarget<Row>,
  rows: Row[],
): Promise<void> {
  if (rows.length === 0) return;
  const { tableName, columns, primaryColumns } = manager.dataSource.getMetadata(entity);
  const replaced = columns
    .filter(({ isPrimary }) => !isPrimary)
    .map(({ databaseName: name }) => `${name} = excluded.${name}`);
  const key = primaryColumns.map(({ databaseName }) => databaseName).join();
  await manager.query(
    `INSERT INTO ${tableName} SELECT * FROM json_populate_recordset(null::${tableName}, $1)
     ON CONFLICT (${key}) DO UPDATE SET ${replaced.join()}`,
    [JSON.stringify(rows)],
  );
}
