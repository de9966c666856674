import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Sessions } from '../envelopes/sessions.ts';
import { Storage } from '../../storage.ts';
import { RateLimits } from '../../platform/http/rate-limits.ts';
import { LogWriter } from '../transparency/log-writer.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';

@Injectable()
export class Housekeeping implements OnApplicationBootstrap {
  constructor(
    private readonly jobs: Jobs,
    private readonly storage: Storage,
    private readonly sessions: Sessions,
    private readonly limits: RateLimits,
    private readonly logWriter: LogWriter,
  ) {}

  onApplicationBootstrap(): void {
    const { projector, embedded } = this.storage;
    this.jobs.every('projections', 500, (signal) => projector.follow(signal));
    this.jobs.every('log', 250, () => this.logWriter.catchUp());
    this.jobs.every('clean-up', 60_000, () =>
      Promise.all([this.sessions.removeOldNonces(), this.limits.removeExpired()]),
    );
    if (embedded) this.jobs.every('embedded PostgreSQL', 500, () => embedded.keepRunning());
  }
}
