import { CORE_ENTITIES } from './database/core.entities.ts';
import { Core1797811200000 } from './database/core.migration.ts';
import { Database } from './database/database.ts';
import { EmbeddedPostgres } from './database/embedded-postgres.ts';
import { OlderProcessesKeptOut1797811200005 } from './database/older-processes.ts';
import type { EventStore } from './events/event-store.ts';
import { PostgresEventStore } from './events/postgres-event-store.ts';
import type { Projections } from './events/projection.ts';
import { Projector } from './events/projector.ts';
import { StalledStream } from './events/stalled-streams.ts';
import { PieceRow, UploadRow } from './files/uploads.entities.ts';
import { Uploads1797811200020 } from './files/uploads.migration.ts';
import type { Settings } from './settings/settings.ts';

/** Its client is loaded only where it is used. */
async function connectEventStoreDb({ eventStoreUrl }: Settings): Promise<EventStore | undefined> {
  if (!eventStoreUrl) return undefined;
  const { EventStoreDbStore } = await import('./events/eventstoredb-store.ts');
  return new EventStoreDbStore(eventStoreUrl);
}

/** The database and the event store, for the server and for the operator's commands alike. */
export class Storage {
  private constructor(
    readonly database: Database,
    readonly store: EventStore,
    readonly projector: Projector,
    readonly embedded: EmbeddedPostgres | undefined,
  ) {}

  /** `isPatient` lifts the time-out of queries, for commands that go through whole tables. */
  static async open(
    settings: Settings,
    projections: Projections,
    isPatient = false,
  ): Promise<Storage> {
    const eventStoreDb = await connectEventStoreDb(settings);
    const entities = [
      ...CORE_ENTITIES,
      StalledStream,
      UploadRow,
      PieceRow,
      ...projections.entities,
    ];
    const migrations = [
      Core1797811200000,
      OlderProcessesKeptOut1797811200005,
      Uploads1797811200020,
      ...projections.migrations,
    ];
    let embedded: EmbeddedPostgres | undefined;
    try {
      let url = settings.databaseUrl;
      if (!url) {
        embedded = new EmbeddedPostgres(settings.dataDir);
        url = await embedded.start();
      }
      const database = await Database.open(url, entities, migrations, isPatient);
      const store = eventStoreDb ?? new PostgresEventStore(database);
      return new Storage(database, store, new Projector(database, store, projections), embedded);
    } catch (error) {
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
