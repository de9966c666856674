import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { In, Raw, type FindOperator, type Repository } from 'typeorm';
import { Database } from '../../platform/database/database.ts';
import { EventStore } from '../../platform/events/event-store.ts';
import { UploadRow, type UploadState } from '../../platform/files/uploads.entities.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { Carrying } from './carrying.ts';
import { UploadIndex } from './upload-index.ts';

const JOB = 'old uploads';
const ROWS_AT_ONCE = 200;

const idleFor = (interval: string): FindOperator<Date> =>
  Raw((column) => `${column} < now() - interval '${interval}'`) as FindOperator<Date>;

/** Removes from the store what no request needs. Every step can be repeated after a crash. */
@Injectable()
export class SweepJob implements OnApplicationBootstrap {
  private readonly rows: Repository<UploadRow>;

  constructor(
    database: Database,
    private readonly carrying: Carrying,
    private readonly index: UploadIndex,
    private readonly events: EventStore,
    private readonly jobs: Jobs,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {
    this.rows = database.repository(UploadRow);
  }

  onApplicationBootstrap(): void {
    if (this.carrying.settings.store) this.jobs.every(JOB, 5000, () => this.sweep());
    this.metrics.gauge('carried_bytes', 'The size of all uploads, whole or begun.', async () => {
      const state = In(['open', 'claimed', 'kept', 'deleted']);
      return (await this.rows.sum('size', { state })) ?? 0;
    });
  }

  async removeNow(ids: string[]): Promise<void> {
    try {
      for (const row of await this.rows.findBy({ id: In(ids) })) await this.remove(row);
    } catch (error) {
      this.log.warn('Files could not be removed yet.', (error as Error).cause ?? error);
    }
  }

  private async sweep(): Promise<void> {
    await this.rows.update({ state: 'open', touched_at: idleFor('1 day') }, { state: 'deleted' });
    await this.each('claimed', '1 day', (row) => this.settle(row));
    await this.each('deleted', '0 seconds', (row) => this.remove(row));
    await this.each('removed', '1 hour', async (row) => {
      await this.carrying.store.remove(row);
      await this.rows.delete({ id: row.id });
    });
  }

  private async each(
    state: UploadState,
    idle: string,
    work: (row: UploadRow) => Promise<void>,
  ): Promise<void> {
    const where = { state, touched_at: idleFor(idle) };
    const rows = await this.rows.find({ where, take: ROWS_AT_ONCE });
    const byId = new Map(rows.map((row) => [row.id, row]));
    await this.jobs.each(JOB, byId.keys(), async (id) => {
      const row = byId.get(id);
      if (row) await work(row);
    });
  }

  /** A crash or a refusal may have come between the claim and the request's first event. */
  private async settle({ id, kept_for: requestIds }: UploadRow): Promise<void> {
    for (const requestId of requestIds) {
      const events = await this.events.read(requestId);
      if (events.length === 0) await this.index.release(requestId);
    }
    const unchanged = { id, state: 'claimed', touched_at: idleFor('1 day') } as const;
    await this.rows.update(unchanged, { state: 'kept' });
  }

  private async remove(row: UploadRow): Promise<void> {
    await this.carrying.store.remove(row);
    await this.rows.update({ id: row.id }, { state: 'removed', touched_at: () => 'now()' });
  }
}
