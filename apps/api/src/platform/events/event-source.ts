import { FreeSignError } from '@freesign/crypto';
import type { Database } from '../database/database.ts';
import { wrongSetting } from '../settings/reader.ts';
import type { Settings } from '../settings/settings.ts';

// The database remembers which store its tables follow. With the other one, the service would go on from another history.
type EventSource = 'postgres' | 'eventstoredb' | 'importing';

const CLAIM =
  "INSERT INTO checkpoints VALUES ('source', $1) ON CONFLICT (name) DO UPDATE SET position =";

export const eventSourceOf = ({ eventStoreUrl }: Settings): EventSource =>
  eventStoreUrl ? 'eventstoredb' : 'postgres';

export async function setEventSource(database: Database, source: EventSource): Promise<void> {
  await database.orm.query(`${CLAIM} $1`, [source]);
}

export async function checkEventSource(settings: Settings, database: Database): Promise<void> {
  const wanted = eventSourceOf(settings);
  const [{ source }] = await database.orm.query<[{ source: EventSource }]>(
    `${CLAIM} checkpoints.position RETURNING position AS source`,
    [wanted],
  );
  if (source === wanted) return;
  if (source === 'importing')
    throw new FreeSignError(
      'import_unfinished',
      'An import or a restore did not finish. Run it again.',
    );
  throw wrongSetting(
    'EVENTSTORE_URL',
    source === 'postgres'
      ? 'is set, but the events are in PostgreSQL. Move them with freesign export and freesign import.'
      : 'must be set: the events of this database are in EventStoreDB.',
  );
}
