// The database remembers which store its tables follow. With the other one, the service would go
// on from another history.
import { FreeSignError } from '@freesign/crypto';
import type { Database } from '../database/database.ts';
import { wrongSetting } from '../settings/reader.ts';
import type { Settings } from '../settings/settings.ts';

type EventSource = 'postgres' | 'eventstoredb' | 'importing';

const SET_SOURCE = `
  INSERT INTO checkpoints VALUES ('event_source', $1)
  ON CONFLICT (name) DO UPDATE SET position = $1`;

// One statement, which a repository cannot say: of two first starts, both learn which one won.
const CLAIM_SOURCE = `
  INSERT INTO checkpoints VALUES ('event_source', $1)
  ON CONFLICT (name) DO UPDATE SET position = checkpoints.position
  RETURNING position AS source`;

/** The store that the settings ask for. */
export function eventSourceOf({ eventStoreUrl }: Settings): EventSource {
  return eventStoreUrl ? 'eventstoredb' : 'postgres';
}

/** Replaces what the database remembers. Only an import may do that. */
export async function setEventSource(database: Database, source: EventSource): Promise<void> {
  await database.orm.query(SET_SOURCE, [source]);
}

/** Throws unless the tables follow the store that the settings ask for. A new database takes it. */
export async function checkEventSource(settings: Settings, database: Database): Promise<void> {
  const wanted = eventSourceOf(settings);
  const [{ source }] = await database.orm.query<[{ source: EventSource }]>(CLAIM_SOURCE, [wanted]);
  mustFollowSource(settings, source);
}

/** Throws unless `source`, which the database remembers, is the store that the settings ask for. */
export function mustFollowSource(settings: Settings, source: string): void {
  if (source === eventSourceOf(settings)) return;
  if (source === 'importing') {
    throw new FreeSignError(
      'import_unfinished',
      'An import or a restore did not finish. Run it again.',
    );
  }
  if (source === 'postgres') {
    throw wrongSetting(
      'EVENTSTORE_URL',
      'is set, but the events are in PostgreSQL. ' +
        'Move them with freesign export and freesign import.',
    );
  }
  throw wrongSetting(
    'EVENTSTORE_URL',
    'must be set: the events of this database are in EventStoreDB.',
  );
}
