import { CORE_ENTITIES } from './database/core.entities.ts';
import { Core1797811200000 } from './database/core.migration.ts';
import { Database, type OpenOptions } from './database/database.ts';
import { EmbeddedPostgres } from './database/embedded-postgres.ts';
import { OlderProcessesKeptOut1797811200005 } from './database/older-processes.ts';
import { Erasures } from './events/erasures.ts';
import type { EventStore } from './events/event-store.ts';
import { keptApart } from './events/keyed-records.ts';
import { PostgresEventStore } from './events/postgres-event-store.ts';
import type { Projections } from './events/projection.ts';
import { Projector } from './events/projector.ts';
import { ProtectedEventStore } from './events/protected-event-store.ts';
import { Protector } from './events/protector.ts';
import { StalledStream } from './events/stalled-streams.ts';
import { PieceRow, UploadRow } from './files/uploads.entities.ts';
import { Uploads1797811200020 } from './files/uploads.migration.ts';
import { DataKeyRow } from './events/data-keys.entities.ts';
import { DataKeys1797811200040 } from './events/data-keys.migration.ts';
import { DataKeys } from './events/data-keys.ts';
import { existingKeyFile } from './keys/key-file.ts';
import { Secrets } from './keys/secrets.ts';
import type { Settings } from './settings/settings.ts';

/** Its client is loaded only where it is used. */
export async function connectEventStoreDb({
  eventStoreUrl,
}: Settings): Promise<EventStore | undefined> {
  if (!eventStoreUrl) return undefined;
  const { EventStoreDbStore } = await import('./events/eventstoredb-store.ts');
  return new EventStoreDbStore(eventStoreUrl);
}

/** The database and the event store, for the server and for the operator's commands alike. */
export class Storage {
  /** The events as features see them. */
  readonly store: EventStore;
  /** The records as they lie at rest, for those who copy or convert them. */
  readonly records: EventStore;
  readonly dataKeys: DataKeys;
  readonly protector: Protector;
  readonly erasures: Erasures;
  readonly projector: Projector;

  private constructor(
    { dataDir }: Settings,
    projections: Projections,
    readonly database: Database,
    eventStoreDb: EventStore | undefined,
    readonly embedded: EmbeddedPostgres | undefined,
  ) {
    const { kinds } = projections;
    const loadSecrets = (): Secrets => new Secrets(existingKeyFile(dataDir).secret);
    const dataKeys = new DataKeys(database, kinds, loadSecrets);
    const protector = new Protector(kinds, dataKeys);
    const postgres = new PostgresEventStore(database);
    const records = eventStoreDb ?? postgres;
    const keyed = eventStoreDb ? keptApart(eventStoreDb, dataKeys) : postgres;
    const layers = { records, keyed, dataKeys, protector, kinds };
    this.records = records;
    this.dataKeys = dataKeys;
    this.protector = protector;
    this.store = new ProtectedEventStore(layers);
    this.erasures = new Erasures(layers);
    this.projector = new Projector(database, this.store, projections);
  }

  static async open(
    settings: Settings,
    projections: Projections,
    options: OpenOptions = {},
  ): Promise<Storage> {
    const eventStoreDb = await connectEventStoreDb(settings);
    const entities = [
      ...CORE_ENTITIES,
      StalledStream,
      UploadRow,
      PieceRow,
      DataKeyRow,
      ...projections.entities,
    ];
    const migrations = [
      Core1797811200000,
      OlderProcessesKeptOut1797811200005,
      Uploads1797811200020,
      DataKeys1797811200040,
      ...projections.migrations,
    ];
    let embedded: EmbeddedPostgres | undefined;
    try {
      let url = settings.databaseUrl;
      if (!url) {
        embedded = new EmbeddedPostgres(settings.dataDir);
        url = await embedded.start();
      }
      const database = await Database.open(url, entities, migrations, options);
      return new Storage(settings, projections, database, eventStoreDb, embedded);
    } catch (error) {
      await eventStoreDb?.close();
      await embedded?.stop();
      throw error;
    }
  }

  async close(): Promise<void> {
    try {
      await this.store.close();
    } finally {
      await this.database.close();
      await this.embedded?.stop();
    }
  }
}
