import type { Database } from '../../platform/database/database.ts';
import type { Position } from '../../platform/events/event-store.ts';

const EVERY_MILLISECONDS = 5000;

/** What the operator reads during an upgrade. Whole lines, since it often goes to a log. */
export class UpgradeProgress {
  private toldAt = Date.now();

  /** `total` is known only where the events are in PostgreSQL, whose positions count them. */
  private constructor(private readonly total: number | undefined) {}

  static async begin(database: Database, isInPostgres: boolean): Promise<UpgradeProgress> {
    const query = 'SELECT coalesce(max(position), 0) AS last FROM events';
    const [{ last }] = await database.orm.query<[{ last: string }]>(query);
    const progress = new UpgradeProgress(isInPostgres ? Number(last) : undefined);
    const work = isInPostgres ? `encrypting ${last} stored events` : 'indexing the stored events';
    progress.tell(`${work}. If this is stopped, the next start goes on.`);
    return progress;
  }

  tell(line: string): void {
    process.stderr.write(`Upgrade: ${line}\n`);
    this.toldAt = Date.now();
  }

  converted(events: number): void {
    this.tellAtTimes(`step 1 of 2, events: ${this.shareAt(events) ?? events}`);
  }

  replayed(position: Position): void {
    this.tellAtTimes(`step 2 of 2, tables: ${this.shareAt(Number(position)) ?? position}`);
  }

  end(): void {
    this.tell(
      this.total === undefined
        ? 'done. EventStoreDB cannot rewrite, so its old events stay in plain. ' +
            'To encrypt them, export, and import into a new store.'
        : 'done, with every hash unchanged. PostgreSQL keeps the plain rows in its files ' +
            'until you run VACUUM FULL events.',
    );
  }

  private shareAt(done: number): string | undefined {
    return this.total ? `${Math.floor((100 * done) / this.total)}%` : undefined;
  }

  private tellAtTimes(line: string): void {
    if (Date.now() - this.toldAt >= EVERY_MILLISECONDS) this.tell(line);
  }
}
