import { limitsAnswer, type LimitsAnswer } from '@freesign/evidence';
import { Controller, Get } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Operation } from '../../platform/http/operation.ts';
import { CurrentSender, NeedsSender, type Sender } from '../senders/index.ts';
import { GetLimits } from './get-limits.query.ts';

@Controller()
export class LimitsController {
  constructor(private readonly queries: QueryBus) {}

  @Get('api/senders/limits')
  @Operation({ summary: "What is left of the sender's quotas", answer: limitsAnswer })
  @NeedsSender()
  limits(@CurrentSender() sender: Sender, @CurrentCaller() origin: Caller): Promise<LimitsAnswer> {
    return this.queries.execute(new GetLimits(sender, origin));
  }
}
