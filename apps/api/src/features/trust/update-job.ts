import { hasCode } from '@freesign/crypto';
import { isStale, type TrustedLists } from '@freesign/trust';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { ListStore } from './list-store.ts';
import { readListUpdates } from './trust-settings.ts';

const JOB = 'trusted_lists';
const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

/** Renews the trusted lists, where the operator has turned that on. */
@Injectable()
export class UpdateJob implements OnApplicationBootstrap {
  private readonly isOn: boolean;
  private readonly interval: number;
  /** Bounds the downloads even where their result cannot be written. */
  private triedAt = 0;

  constructor(
    settings: Settings,
    private readonly store: ListStore,
    private readonly jobs: Jobs,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {
    const { isOn, interval } = readListUpdates(settings);
    this.isOn = isOn;
    this.interval = interval;
  }

  onApplicationBootstrap(): void {
    this.gauge('trusted_lists', 'National lists in use.', ({ lists }) => lists);
    this.gauge('trusted_lists_stale', 'Lists whose next issue is overdue.', ({ lists }) =>
      lists.filter((list) => isStale(list, new Date())),
    );
    this.gauge(
      'trusted_lists_failing',
      'Lists that the last update could not renew.',
      ({ failures = [] }) => failures,
    );
    if (!this.isOn) return;
    this.jobs.every(JOB, Math.min(this.interval, MINUTE), (signal) => this.run(signal));
  }

  private gauge(name: string, help: string, counted: (file: TrustedLists) => unknown[]): void {
    this.metrics.gauge(name, help, async () => {
      const stored = await this.store.current();
      return stored ? counted(stored.value).length : 0;
    });
  }

  /** The file says when it was last checked, so restarts and other processes add no downloads. */
  private async isDue(): Promise<boolean> {
    const soon = Math.min(this.interval, HOUR);
    if (Date.now() - this.triedAt < soon) return false;
    const file = (await this.store.current())?.value;
    if (!file?.checked_at) return true;
    const failedWholly = file.failures?.some(({ country }) => country === 'EU');
    const age = Math.abs(Date.now() - Date.parse(file.checked_at));
    return age >= (failedWholly ? soon : this.interval);
  }

  private async run(signal: AbortSignal): Promise<void> {
    if (!(await this.isDue())) return;
    this.triedAt = Date.now();
    try {
      const { failures = [] } = await this.store.update({ signal });
      for (const { country, reason } of failures)
        this.log.warn('A trusted list could not be renewed.', reason, { job: JOB, country });
    } catch (error) {
      if (!hasCode(error, 'update_running')) throw error;
      this.triedAt = 0;
    }
  }
}
