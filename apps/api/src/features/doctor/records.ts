// The doctor's view of the database and the event store. Opening them as a server does would
// migrate, lock and make keys, so this only connects and reads, in as short a time as it can.
import {
  AUTHORITIES_STREAM,
  authorityRegistryDecider,
  CHECKPOINTS_STREAM,
  checkpointsDecider,
  keyRegistryDecider,
  KEYS_STREAM,
  LOG_STREAM,
  type CheckpointsState,
  type RegisteredKeys,
} from '@freesign/domain';
import type { ObjectLiteral } from 'typeorm';
import { Database } from '../../platform/database/database.ts';
import { EmbeddedPostgres } from '../../platform/database/embedded-postgres.ts';
import type { EventStore } from '../../platform/events/event-store.ts';
import { PostgresEventStore } from '../../platform/events/postgres-event-store.ts';
import { Streams } from '../../platform/events/streams.ts';
import { KEPT_STATES } from '../../platform/files/uploads.entities.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { connectEventStoreDb } from '../../platform/storage.ts';
import type { LogTip } from '../transparency/index.ts';

const SAMPLED_UPLOADS = 5;

/** A deployment's tables and events. Either may be new and empty, or those of an older version. */
export class Records {
  private constructor(
    private readonly database: Database | undefined,
    private readonly store: EventStore | undefined,
  ) {}

  /** `url` is undefined for an embedded database that has not been made yet. */
  static async use<Result>(
    settings: Settings,
    url: string | undefined,
    work: (records: Records) => Promise<Result>,
  ): Promise<Result> {
    const eventStoreDb = await connectEventStoreDb(settings);
    let database: Database | undefined;
    try {
      if (url !== undefined) database = await Database.open(url, [], [], { isLeftAsIs: true });
      const hasEvents = database && (await hasTable(database, 'events'));
      const inPostgres = database && hasEvents ? new PostgresEventStore(database) : undefined;
      return await work(new Records(database, eventStoreDb ?? inPostgres));
    } finally {
      await eventStoreDb?.close();
      await database?.close();
    }
  }

  /** A named row of `checkpoints`. */
  async checkpoint(name: string): Promise<string | undefined> {
    const query = 'SELECT position FROM checkpoints WHERE name = $1';
    const [row] = await this.rows<{ position: string | null }>('checkpoints', query, [name]);
    return row?.position ?? undefined;
  }

  /** Reads on from where the tables stand, as the projections do. */
  async mustFeedTables(): Promise<void> {
    await this.store?.readAll((await this.checkpoint('tables')) ?? null);
  }

  async stalledStreams(): Promise<number> {
    const query = 'SELECT count(*)::int AS count FROM stalled_streams';
    const [row] = await this.rows<{ count: number }>('stalled_streams', query);
    return row?.count ?? 0;
  }

  async registeredKeys(): Promise<RegisteredKeys | undefined> {
    return this.store && new Streams(this.store, keyRegistryDecider).load(KEYS_STREAM);
  }

  /** Their fingerprints. */
  async withdrawnAuthorities(): Promise<string[]> {
    if (!this.store) return [];
    const known = await new Streams(this.store, authorityRegistryDecider).load(AUTHORITIES_STREAM);
    return known.filter(({ isWithdrawn }) => isWithdrawn).map(({ sha256 }) => sha256);
  }

  async origins(): Promise<CheckpointsState> {
    if (!this.store) return checkpointsDecider.initial;
    return new Streams(this.store, checkpointsDecider).load(CHECKPOINTS_STREAM);
  }

  async cosigners(origin = ''): Promise<string[]> {
    const query = 'SELECT DISTINCT witness FROM log_cosignatures WHERE origin = $1';
    const rows = await this.rows<{ witness: string }>('log_cosignatures', query, [origin]);
    return rows.map(({ witness }) => witness);
  }

  async logTip(): Promise<LogTip | undefined> {
    const [row] = await this.rows<{ tip: LogTip }>('log_state', 'SELECT tip FROM log_state');
    return row?.tip;
  }

  /** False also where the tables are behind the events, as during a rebuild. */
  async isLogShorterThan(size: number): Promise<boolean> {
    const tip = await this.logTip();
    if (tip && tip.state.size >= size) return false;
    const later = await this.store?.read(LOG_STREAM, tip?.head.seq ?? 0, 1);
    return !later?.length;
  }

  async newestUploads(): Promise<string[]> {
    const query = `
      SELECT id FROM uploads WHERE state = ANY ($1) AND size > 0
      ORDER BY touched_at DESC LIMIT ${SAMPLED_UPLOADS}`;
    const rows = await this.rows<{ id: string }>('uploads', query, [KEPT_STATES]);
    return rows.map(({ id }) => id);
  }

  private async rows<Row extends ObjectLiteral>(
    table: string,
    query: string,
    values: unknown[] = [],
  ): Promise<Row[]> {
    const { database } = this;
    if (!database || !(await hasTable(database, table))) return [];
    return database.orm.query<Row[]>(query, values);
  }
}

async function hasTable({ orm }: Database, name: string): Promise<boolean> {
  const query = 'SELECT WHERE to_regclass($1) IS NOT NULL';
  return (await orm.query<unknown[]>(query, [name])).length > 0;
}

/**
 * Gives `work` the database's URL. An embedded one that runs is joined and left running, one that
 * is stopped is started for that long, and none is made.
 */
export async function withDatabaseUrl<Result>(
  { databaseUrl, dataDir }: Settings,
  work: (url: string | undefined) => Promise<Result>,
): Promise<Result> {
  if (databaseUrl || !EmbeddedPostgres.existsIn(dataDir)) return work(databaseUrl);
  const embedded = new EmbeddedPostgres(dataDir);
  const running = embedded.runningUrl();
  if (running) return work(running);
  try {
    return await work(await embedded.start());
  } finally {
    await embedded.stop();
  }
}
