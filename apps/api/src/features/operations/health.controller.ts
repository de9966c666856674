import { Controller, Get, Header, UseGuards } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { Registry } from 'prom-client';
import * as z from 'zod';
import { DirectOnlyGuard } from '../../platform/http/forwarded.ts';
import { Operation } from '../../platform/http/operation.ts';
import { CheckReadiness, GetMetrics } from './health.queries.ts';

const okAnswer = z.object({ status: z.literal('ok') });
type OkAnswer = z.infer<typeof okAnswer>;

/** What a load balancer and a monitor ask. */
@Controller()
export class HealthController {
  constructor(private readonly queries: QueryBus) {}

  @Get('healthz')
  @Operation({ summary: 'Answers once the server has started', answer: okAnswer })
  health(): OkAnswer {
    return { status: 'ok' };
  }

  @Get('readyz')
  @Operation({
    summary: 'Answers while the database and the event store do, and the projections are current',
    answer: okAnswer,
  })
  async readiness(): Promise<OkAnswer> {
    await this.queries.execute(new CheckReadiness());
    return { status: 'ok' };
  }

  @Get('metrics')
  @Operation({
    summary: 'Figures for Prometheus. A request that a proxy forwarded gets none',
    answer: 'text/plain',
    errors: ['not_found'],
  })
  @UseGuards(DirectOnlyGuard)
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  scrape(): Promise<string> {
    return this.queries.execute(new GetMetrics());
  }
}
