import { FreeSignError } from '@freesign/crypto';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Database } from '../../platform/database/database.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { LISTING } from './request-kind.ts';

const INTERVAL_MILLISECONDS = 600_000;
const NEWEST = 100;

// An erased key leaves its row. OFFSET keeps the planner from reading all keys to join a few.
const firstLostAmong = (requests: string): string => `
  SELECT id FROM (${requests}) request
  WHERE NOT EXISTS (
    SELECT FROM data_keys WHERE owner = '${LISTING}' AND stream = request.id OFFSET 0)
  LIMIT 1`;
const AMONG_ALL = firstLostAmong('SELECT id FROM requests');
const AMONG_LIKELY = firstLostAmong(`
  (SELECT id FROM requests ORDER BY created_at DESC LIMIT ${NEWEST})
  UNION ALL SELECT id FROM requests WHERE id = $1`);

/**
 * Finds requests whose key is lost, so that nobody can tell whose they are. A job looks at all. A
 * sender waits only for a look at what it found and at the newest, which are those that an emptied
 * table or too old a backup lacks.
 */
@Injectable()
export class LostListings implements OnApplicationBootstrap {
  private found: string | undefined;

  constructor(
    private readonly database: Database,
    private readonly jobs: Jobs,
  ) {}

  onApplicationBootstrap(): void {
    this.jobs.every('lost listings', INTERVAL_MILLISECONDS, async () => {
      this.found = await this.first(AMONG_ALL);
    });
  }

  /** Such a request may be this sender's, so "you have none" may be false. */
  async mustBeNone(): Promise<void> {
    const lost = await this.first(AMONG_LIKELY, this.found ?? null);
    if (!lost) return;
    throw new FreeSignError(
      'data_key_missing',
      'The server has lost the keys of a request, and cannot tell if it is yours. ' +
        'Tell its operator.',
      { cause: `The table data_keys lacks the keys of ${lost}. Restore it from a backup.` },
    );
  }

  private async first(query: string, ...values: unknown[]): Promise<string | undefined> {
    const [row] = await this.database.orm.query<{ id: string }[]>(query, values);
    return row?.id;
  }
}
