import { existsSync } from 'node:fs';
import { Core1797811200000 } from './platform/database/core.migration.ts';
import { Database } from './platform/database/database.ts';
import { EmbeddedPostgres } from './platform/database/embedded-postgres.ts';
import { envelopeProjection } from './features/envelopes/envelope.projection.ts';
import { checkEventSource } from './platform/events/event-source.ts';
import type { EventStore } from './platform/events/event-store.ts';
import { PostgresEventStore } from './platform/events/postgres-event-store.ts';
import { Projector } from './platform/events/projector.ts';
import { requestProjection } from './features/requests/request.projection.ts';
import { wrongSetting, type Environment } from './platform/settings/reader.ts';
import { Settings } from './platform/settings/settings.ts';
import { logProjection } from './features/transparency/log.projection.ts';

const PROJECTIONS = [envelopeProjection, logProjection, requestProjection];

/** Its client is loaded only where it is used. */
async function connectEventStoreDb({ eventStoreUrl }: Settings): Promise<EventStore | undefined> {
  if (!eventStoreUrl) return undefined;
  const { EventStoreDbStore } = await import('./platform/events/eventstoredb-store.ts');
  return new EventStoreDbStore(eventStoreUrl);
}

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

  static async open(settings: Settings, isPatient = false): Promise<Storage> {
    const outside = await connectEventStoreDb(settings);
    const embedded = settings.databaseUrl ? undefined : new EmbeddedPostgres(settings.dataDir);
    let database: Database | undefined;
    try {
      const migrations = [
        Core1797811200000,
        ...PROJECTIONS.flatMap((projection) => projection.migrations),
      ];
      const entities = PROJECTIONS.flatMap((projection) => projection.entities);
      database = await Database.open(
        settings.databaseUrl ?? (await embedded!.start()),
        entities,
        migrations,
        isPatient,
      );
      return new Storage(database, outside ?? new PostgresEventStore(database), embedded);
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

/** For the operator's commands. They work whether or not a server is running. `mayBeNew` is for those that fill a store. */
export async function withStorage<Result>(
  environment: Environment,
  work: (settings: Settings, storage: Storage) => Promise<Result>,
  { mayBeNew = false } = {},
): Promise<Result> {
  const settings = new Settings(environment);
  // A mistyped DATA_DIR must not leave a new, empty deployment there, which would pass every check.
  if (!mayBeNew && !settings.databaseUrl && !existsSync(settings.dataDir))
    throw wrongSetting('DATA_DIR', `names no deployment: ${settings.dataDir} is not there.`);
  const storage = await Storage.open(settings, true);
  try {
    if (!mayBeNew) await checkEventSource(settings, storage.database);
    return await work(settings, storage);
  } finally {
    await storage.close();
  }
}
