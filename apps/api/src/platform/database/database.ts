import { FreeSignError } from '@freesign/crypto';
import type { Pool, QueryResultRow } from 'pg';
import {
  DataSource,
  MigrationExecutor,
  type EntityManager,
  type EntityTarget,
  type MigrationInterface,
  type ObjectLiteral,
  type Repository,
} from 'typeorm';
import { connectTo, disconnect, type Connection } from './connection.ts';
import { databaseFailed, databaseFault, knownFault } from './faults.ts';
import { mustHaveNoOlderProcess } from './older-processes.ts';
import { isOutage } from './outage.ts';
import { PoolClients } from './pool-clients.ts';

export type Migration = new () => MigrationInterface;
export type Entity = new () => ObjectLiteral;

const MIGRATION_LOCK = 8787_001;

const QUERY_MILLISECONDS = 15_000;
const CLOSE_MILLISECONDS = 2000;

type Route = Omit<Connection, 'client'>;

interface Shape {
  entities?: Entity[];
  migrations: Migration[];
  /** For each query, in milliseconds. */
  timeout?: number;
}

export interface OpenOptions {
  /** Lifts the time-out, for commands that go through whole tables. */
  isPatient?: boolean;
  /** Breaks the opening off, which may be waiting for a lock. Migrations are then rolled back. */
  signal?: AbortSignal;
  /** Migrates nothing and takes no lock, so the tables may be missing or another version's. */
  isLeftAsIs?: boolean;
}

/**
 * PostgreSQL, migrated to this version's tables. It may be behind a pooler in transaction mode, so
 * nothing may outlast a transaction: no SET without LOCAL, no session lock, no LISTEN.
 */
export class Database {
  private constructor(
    readonly orm: DataSource,
    private readonly clients: PoolClients,
    private readonly isPooled: boolean,
  ) {}

  private get pool(): Pool {
    return (this.orm.driver as unknown as { master: Pool }).master;
  }

  static async open(
    url: string,
    entities: Entity[],
    migrations: Migration[],
    { isPatient = false, isLeftAsIs = false, signal }: OpenOptions = {},
  ): Promise<Database> {
    const { client, ...route } = await connectTo(url).catch((error: unknown) => {
      throw databaseFailed(databaseFault(error), error);
    });
    await disconnect(client);
    if (!isLeftAsIs) {
      // With no time-out: an upgrade may go through whole tables, or wait for a process that does.
      const upgrading = Database.of(route, { migrations });
      await upgrading.start(signal, () => upgrading.migrate());
      await upgrading.close();
    }
    const timeout = isPatient ? undefined : QUERY_MILLISECONDS;
    const database = Database.of(route, { entities, migrations, timeout });
    await database.start(signal);
    return database;
  }

  private static of({ options, isPooled }: Route, { timeout, ...schema }: Shape): Database {
    const clients = new PoolClients();
    const orm = new DataSource({
      type: 'postgres',
      ...schema,
      extra: { ...options, Client: clients.Client, query_timeout: timeout },
      poolSize: 10,
      connectTimeoutMS: 2000,
      installExtensions: false,
      poolErrorHandler: () => undefined,
    });
    return new Database(orm, clients, isPooled);
  }

  /** Connects, and takes the first step. Where either fails, nothing is left open. */
  private async start(signal?: AbortSignal, firstStep?: () => Promise<void>): Promise<void> {
    const breakOff = (): void => this.clients.cutOffAll();
    signal?.addEventListener('abort', breakOff);
    try {
      await this.orm.initialize();
      signal?.throwIfAborted();
      await firstStep?.();
    } catch (error) {
      breakOff();
      if (this.orm.isInitialized) await this.close();
      throw signal?.aborted ? stoppedEarly() : explained(error);
    } finally {
      signal?.removeEventListener('abort', breakOff);
    }
  }

  /** The lock and the migrations share one transaction, so neither can outlast the other. */
  private async migrate(): Promise<void> {
    await mustHaveNoOlderProcess(this.orm.manager, this.isPooled);
    await this.orm.transaction(async (manager) => {
      await manager.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
      await new MigrationExecutor(this.orm, manager.queryRunner).executePendingMigrations();
    });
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
    const query_timeout = 4000;
    // Behind a pooler, the session that knows a statement's name is not the one that gets it next.
    const query = { name: this.isPooled ? undefined : name, text, values, query_timeout };
    return (await this.pool.query<Row>(query)).rows;
  }

  /** Not TypeORM's destroy(), which spins for ever over a runner released while it connected. */
  async close(): Promise<void> {
    if (this.pool.ending) return;
    let deadline: NodeJS.Timeout | undefined;
    const late = new Promise((passed) => {
      deadline = setTimeout(passed, CLOSE_MILLISECONDS);
    });
    await Promise.race([this.pool.end(), late]);
    clearTimeout(deadline);
    this.clients.cutOffAll();
  }
}

function stoppedEarly(): FreeSignError {
  return new FreeSignError('database_failed', 'Stopped while the database was being opened.');
}

function explained(error: unknown): unknown {
  const { code, cause } = error as { code?: string; cause?: unknown };
  const original = code === 'store_unavailable' ? cause : error;
  const isOperators = knownFault(original) !== undefined || isOutage(error);
  return isOperators ? databaseFailed(databaseFault(original), original) : error;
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
