import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Delivery } from '@freesign/domain';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { IsNull, LessThanOrEqual, Not } from 'typeorm';
import { Database } from '../../platform/database/database.ts';
import { now } from '../../platform/events/ids.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { Courier } from './courier.ts';
import { DeliveryRow } from './delivery.entities.ts';

const JOB = 'webhooks';
const INTERVAL_MILLISECONDS = 300;
const TAKEN_AT_ONCE = 100;
const WAITING = 'SELECT DISTINCT webhook_id FROM webhook_deliveries WHERE due_at <= $1';

/** Standard Webhooks asks that an endpoint which answers so be sent less. */
const OVERLOADED_STATUSES = [429, 502, 504];
const LONGEST_PAUSE_MILLISECONDS = 60_000;

/** How long the other messages wait after this attempt: until its own retry, within a limit. */
function pauseAfter({ last, dueAt }: Delivery): number {
  if (!dueAt || !OVERLOADED_STATUSES.includes(last?.status ?? 0)) return 0;
  return Math.min(Date.parse(dueAt) - Date.now(), LONGEST_PAUSE_MILLISECONDS);
}

/**
 * Sends what is due. Each webhook has a lane of its own, so a slow endpoint delays only itself. The
 * table says where to look; the stream decides, so a table that is being rebuilt sends nothing.
 */
@Injectable()
export class DeliveryJob implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly lanes = new Map<string, Promise<void>>();

  constructor(
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly courier: Courier,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    this.jobs.every(JOB, INTERVAL_MILLISECONDS, (signal) => this.openLanes(signal));
    this.metrics.gauge('webhook_backlog', 'Webhook deliveries that wait for an attempt.', () =>
      this.database.repository(DeliveryRow).countBy({ due_at: Not(IsNull()) }),
    );
  }

  /** Jobs are stopped by then, and each lane has only to record its last attempt. */
  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.lanes.values());
  }

  private async openLanes(signal: AbortSignal): Promise<void> {
    // Each lane listens to it.
    setMaxListeners(0, signal);
    const rows = await this.database.run<{ webhook_id: string }>(JOB, WAITING, [now()]);
    for (const { webhook_id } of rows) this.openLane(webhook_id, signal);
  }

  private openLane(webhookId: string, signal: AbortSignal): void {
    if (this.lanes.has(webhookId)) return;
    const lane = this.sendDue(webhookId, signal)
      .catch((error: unknown) => this.log.warn('Webhooks were not sent, and will be.', error))
      .finally(() => this.lanes.delete(webhookId));
    this.lanes.set(webhookId, lane);
  }

  private async sendDue(webhookId: string, stop: AbortSignal): Promise<void> {
    const rows = await this.database.repository(DeliveryRow).find({
      select: { id: true },
      where: { webhook_id: webhookId, due_at: LessThanOrEqual(now()) },
      order: { due_at: 'ASC', seq: 'ASC' },
      take: TAKEN_AT_ONCE,
    });
    const ids = rows.map(({ id }) => id);
    await this.jobs.each(JOB, ids, async (id) => {
      const pause = pauseAfter(await this.courier.attempt(id, { isByHand: false, stop }));
      if (pause > 0) await sleep(pause, undefined, { signal: stop }).catch(() => undefined);
    });
  }
}
