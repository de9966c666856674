import { Controller } from '@nestjs/common';
import * as z from 'zod';
import { Projector } from '../../platform/events/projector.ts';
import { Operation } from '../../platform/http/operation.ts';

const answer = z.object({ status: z.literal('ok') });
type Answer = z.infer<typeof answer>;

@Controller()
export class HealthController {
  constructor(private readonly projector: Projector) {}

  @Operation({ route: 'GET /healthz', summary: 'Answers once the server has started', answer })
  health(): Answer {
    return { status: 'ok' };
  }

  @Operation({
    route: 'GET /readyz',
    summary: 'Answers while the database and the event store do, and the projections are current',
    answer,
  })
  async readiness(): Promise<Answer> {
    await this.projector.current();
    return { status: 'ok' };
  }
}
