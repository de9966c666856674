import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Projector } from '../../platform/events/projector.ts';
import { Metrics } from '../../platform/observability/metrics.ts';

/** Fails while the database or the event store is away. A stalled stream does not fail it. */
export class CheckReadiness extends Query<void> {}

@QueryHandler(CheckReadiness)
export class CheckReadinessHandler implements IQueryHandler<CheckReadiness> {
  constructor(private readonly projector: Projector) {}

  async execute(): Promise<void> {
    await this.projector.current();
  }
}

/** This process's figures, in Prometheus's text format. */
export class GetMetrics extends Query<string> {}

@QueryHandler(GetMetrics)
export class GetMetricsHandler implements IQueryHandler<GetMetrics> {
  constructor(private readonly metrics: Metrics) {}

  execute(): Promise<string> {
    return this.metrics.registry.metrics();
  }
}
