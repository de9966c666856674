import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Log } from '../observability/log.ts';

/** Waits, or stops waiting when the signal fires. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await sleep(milliseconds, undefined, { signal }).catch(() => undefined);
}

/** Background work. A job keeps nothing that matters in memory, so a failure or a restart only delays it. */
@Injectable()
export class Jobs {
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>[] = [];

  constructor(private readonly log: Log) {}

  /** Runs `work` now, and again that long after each run ends. */
  every(name: string, milliseconds: number, work: (signal: AbortSignal) => Promise<unknown>): void {
    const { signal } = this.stopping;
    const loop = async (): Promise<void> => {
      for (
        let isFailing = false;
        !signal.aborted;
        await pause(isFailing ? Math.min(Math.max(milliseconds, 500), 5000) : milliseconds, signal)
      ) {
        try {
          await work(signal);
          isFailing = false;
        } catch (error) {
          if (!isFailing && !signal.aborted)
            this.log.warn('A background job failed, and will be retried.', error, { job: name });
          isFailing = true;
        }
      }
    };
    this.running.push(loop());
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.running);
  }
}
