import { Module, type OnApplicationBootstrap } from '@nestjs/common';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { Storage } from '../../platform/storage.ts';
import { ConnectionController } from './connection.controller.ts';
import { HealthController } from './health.controller.ts';
import { CheckReadinessHandler, GetMetricsHandler } from './health.queries.ts';

/** Keeps the tables and the embedded database going, and tells an operator how they are doing. */
@Module({
  controllers: [HealthController, ConnectionController],
  providers: [CheckReadinessHandler, GetMetricsHandler],
})
export class OperationsModule implements OnApplicationBootstrap {
  constructor(
    private readonly jobs: Jobs,
    private readonly metrics: Metrics,
    private readonly storage: Storage,
  ) {}

  onApplicationBootstrap(): void {
    const { projector, embedded } = this.storage;
    this.jobs.every('projections', 500, (signal) => projector.follow(signal));
    // In a rolling upgrade, this process may be able to read what an older one could not.
    this.jobs.every('stalled streams', 1000, () => projector.resumeStalled());
    if (embedded) this.jobs.every('embedded PostgreSQL', 500, () => embedded.keepRunning());

    this.metrics.gauge(
      'projection_lag_seconds',
      'How long the oldest event that is not in the tables has waited.',
      () => projector.lagSeconds(),
    );
    this.metrics.gauge(
      'stalled_streams',
      'Streams that are held back at an event that cannot be read.',
      () => projector.countStalled(),
    );
  }
}
