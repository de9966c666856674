// A FreeSign from before the data keys would write personal data in plain, and misread what is
// encrypted. So none may run while the database is upgraded, nor afterwards.
import { setTimeout as sleep } from 'node:timers/promises';
import { FreeSignError } from '@freesign/crypto';
import type { EntityManager, MigrationInterface, QueryRunner } from 'typeorm';

/** Our connections carry this name. Those of the older versions carry none. */
export const APPLICATION_NAME = 'freesign';

/** An older server asks the database something several times a second, even when it is idle. */
const QUIET_SECONDS = 2;
const WAIT_MILLISECONDS = 5000;

const OLDER_CONNECTIONS = `
  SELECT DISTINCT coalesce(host(client_addr), 'its own host') AS host FROM pg_stat_activity
  WHERE datname = current_database() AND usename = current_user AND application_name = ''
    AND backend_type = 'client backend' AND pid <> pg_backend_pid()
    AND (state <> 'idle'
      OR state_change > clock_timestamp() - interval '${QUIET_SECONDS} seconds')`;

async function isOfOlderVersion(manager: EntityManager): Promise<boolean> {
  const tables = await manager.query<unknown[]>(
    "SELECT WHERE to_regclass('checkpoints') IS NOT NULL",
  );
  if (tables.length === 0) return false;
  const rows = await manager.query<unknown[]>("SELECT FROM checkpoints WHERE name = 'source'");
  return rows.length > 0;
}

/** Throws while an older process works on the database, which is then left as it was. */
export async function mustHaveNoOlderProcess(
  manager: EntityManager,
  isPooled: boolean,
): Promise<void> {
  if (!(await isOfOlderVersion(manager))) return;
  await manager.transaction(async (pinned) => {
    // A pooler may have lent us the very session that an older process used last, and renamed it.
    // While we hold that one, the older process must show itself in another.
    if (isPooled) await sleep(QUIET_SECONDS * 1000);
    await waitForQuiet(pinned);
  });
}

async function waitForQuiet(manager: EntityManager): Promise<void> {
  const deadline = Date.now() + WAIT_MILLISECONDS;
  for (;;) {
    // Within a transaction, PostgreSQL would keep showing the same connections.
    await manager.query('SELECT pg_stat_clear_snapshot()');
    const found = await manager.query<{ host: string }[]>(OLDER_CONNECTIONS);
    if (found.length === 0) return;
    if (Date.now() > deadline) {
      throw new FreeSignError(
        'older_process_running',
        'An older FreeSign seems to be using the database, ' +
          `from ${found.map(({ host }) => host).join(', ')}. ` +
          'This version encrypts the stored events, which an older one cannot read. Nothing was ' +
          'changed. Stop every older server and command, and start this one again.',
      );
    }
    await sleep(200);
  }
}

/**
 * Takes away the names by which an older process appends and projects, for one that was paused or
 * cut off during the check. One that starts later fails when it claims the event source.
 */
export class OlderProcessesKeptOut1797811200005 implements MigrationInterface {
  readonly name = 'OlderProcessesKeptOut1797811200005';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Waits for an append that is under way.
      SELECT pg_advisory_xact_lock(8787002);
      ALTER FUNCTION append_events RENAME TO append_records;

      INSERT INTO checkpoints SELECT 'conversion', '' FROM checkpoints WHERE name = 'source';
      UPDATE checkpoints SET name = 'event_source' WHERE name = 'source';
      UPDATE checkpoints SET name = 'tables' WHERE name = 'projections';

      CREATE FUNCTION refuse_older_version() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
          RAISE 'A newer FreeSign has upgraded this database. Run that version, '
            'or restore a backup from before into an empty database.';
        END $$;
      CREATE TRIGGER newer_versions_only BEFORE INSERT ON checkpoints
        FOR EACH ROW WHEN (NEW.name = 'source') EXECUTE FUNCTION refuse_older_version();
    `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('An older version cannot read encrypted events.'));
  }
}
