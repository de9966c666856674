import { Controller, Header } from '@nestjs/common';
import { Registry } from 'prom-client';
import { Operation } from '../../platform/http/operation.ts';
import { Storage } from '../../storage.ts';
import { Metrics } from '../../platform/observability/metrics.ts';

const BACKLOGS = [
  [
    'log_backlog',
    'Finalized documents that are not in the log yet.',
    'count(*) AS n FROM log_backlog',
  ],
  [
    'mail_backlog',
    'Mails that wait to be sent.',
    'sum(due_mails) AS n FROM requests WHERE due_mails > 0',
  ],
  [
    'open_anchors',
    'Envelopes with an anchor that is not confirmed.',
    'count(*) AS n FROM envelopes WHERE has_open_anchor',
  ],
] as const;

@Controller()
export class MetricsController {
  constructor(
    private readonly metrics: Metrics,
    { projector, database }: Storage,
  ) {
    const lag = 'How long the oldest event that is not in the tables has waited.';
    metrics.gauge('projection_lag_seconds', lag, () => projector.lagSeconds());
    for (const [name, help, query] of BACKLOGS)
      metrics.gauge(name, help, async () =>
        Number((await database.run<{ n: string }>(name, `SELECT ${query}`))[0]!.n),
      );
  }

  @Operation({ route: 'GET /metrics', summary: 'Figures for Prometheus', answer: 'text/plain' })
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  scrape(): Promise<string> {
    return this.metrics.registry.metrics();
  }
}
