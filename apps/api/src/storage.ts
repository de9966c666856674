import { Core1797811200000 } from './database/core.migration.ts';
import { Database } from './database/database.ts';
import { EmbeddedPostgres } from './database/embedded-postgres.ts';
import { envelopeProjection } from './envelopes/envelope.projection.ts';
import type { EventStore } from './events/event-store.ts';
import { PostgresEventStore } from './events/postgres-event-store.ts';
import { Projector } from './events/projector.ts';
import { requestProjection } from './requests/request.projection.ts';
import type { Environment } from './settings/reader.ts';
import { Settings } from './settings/settings.ts';
import { logProjection } from './transparency/log.projection.ts';

export const PROJECTIONS = [envelopeProjection, logProjection, requestProjection];

/** The database and the event store, for the server and for the operator's commands alike. */
export class Storage {
  readonly projector: Projector;

  private constructor(
    readonly database: Database,
    readonly store: EventStore,
    readonly embedded: EmbeddedPostgres | undefined,
  ) {
    this.projector = new Projector(database, store, PROJECTIONS);
  }

  static async open(settings: Settings): Promise<Storage> {
    const embedded = settings.databaseUrl ? undefined : new EmbeddedPostgres(settings.dataDir);
    let database: Database | undefined;
    try {
      const migrations = [Core1797811200000, ...PROJECTIONS.flatMap((projection) => projection.migrations)];
      const entities = PROJECTIONS.flatMap((projection) => projection.entities);
      database = await Database.open(settings.databaseUrl ?? (await embedded!.start()), entities, migrations);
      return new Storage(database, new PostgresEventStore(database), embedded);
    } catch (error) {
      await database?.close();
      await embedded?.stop();
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.store.close();
    await this.database.close();
    await this.embedded?.stop();
  }
}

/** For the operator's commands. They work whether or not a server is running. */
export async function withStorage<Result>(
  environment: Environment,
  work: (settings: Settings, storage: Storage) => Promise<Result>,
): Promise<Result> {
  const settings = new Settings(environment);
  const storage = await Storage.open(settings);
  try {
    return await work(settings, storage);
  } finally {
    await storage.close();
  }
}
