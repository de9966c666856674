import { setMaxListeners } from 'node:events';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { isOutage } from '../database/outage.ts';
import { Log } from '../observability/log.ts';
import { Metrics } from '../observability/metrics.ts';
import { pause } from './pause.ts';

type Work = (signal: AbortSignal) => Promise<unknown>;

const FIRST_RETRY_MILLISECONDS = 1000;
const LONGEST_RETRY_MILLISECONDS = 300_000;

/** Background work. A job keeps nothing that matters in memory, so a failure only delays it. */
@Injectable()
export class Jobs {
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>[] = [];
  private readonly retries = new LRUCache<string, { wait: number; at: number }>({
    maxSize: 100_000,
    sizeCalculation: () => 1,
  });

  constructor(
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {
    // Every job that waits listens to it, and Node takes more than ten for a leak.
    setMaxListeners(100, this.stopping.signal);
  }

  /** Runs `work` now, and again that long after each run ends. */
  every(name: string, milliseconds: number, work: Work): void {
    this.running.push(this.repeat(name, milliseconds, work));
  }

  /** Works through rows. One that fails is logged and tried again later, and holds up no other. */
  async each(
    name: string,
    ids: Iterable<string>,
    work: (id: string) => Promise<unknown>,
    signal = this.stopping.signal,
  ): Promise<void> {
    for (const id of ids) {
      if (signal.aborted) return;
      const key = `${name} ${id}`;
      const retry = this.retries.get(key);
      if (retry && retry.at > Date.now()) continue;
      try {
        await work(id);
        this.retries.delete(key);
      } catch (error) {
        // That is no fault of the row's, and the next would only wait out the same time-out.
        if (isOutage(error)) throw error;
        this.metrics.jobFailures.inc({ job: name });
        this.log.error('A job failed on one row, and will try it again.', error, { job: name });
        const doubled = retry ? 2 * retry.wait : FIRST_RETRY_MILLISECONDS;
        const wait = Math.min(doubled, LONGEST_RETRY_MILLISECONDS);
        this.retries.set(key, { wait, at: Date.now() + wait });
      }
    }
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.running);
  }

  private async repeat(name: string, milliseconds: number, work: Work): Promise<void> {
    const { signal } = this.stopping;
    const afterFailure = Math.min(Math.max(milliseconds, 500), 5000);
    let isFailing = false;
    while (!signal.aborted) {
      try {
        await work(signal);
        isFailing = false;
      } catch (error) {
        if (signal.aborted) return;
        this.metrics.jobFailures.inc({ job: name });
        if (!isFailing) {
          this.log.warn('A background job failed, and will be retried.', error, { job: name });
        }
        isFailing = true;
      }
      await pause(isFailing ? afterFailure : milliseconds, signal);
    }
  }
}
