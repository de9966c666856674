import {
  timestampAnswer,
  validationDataAnswer,
  type TimestampAnswer,
  type ValidationDataAnswer,
} from '@freesign/evidence';
import { Body, Controller, Get, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { GetValidationData } from './get-validation-data.query.ts';
import { TimestampBody } from './sealing.dto.ts';
import { StampHash } from './stamp-hash.command.ts';

const ERRORS = ['timestamps_off', 'tsa_failed', 'ca_unavailable'];

/** What a device needs to renew a PDF's proof. Nothing is stored. */
@Controller()
export class TimestampsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('api/timestamps/validation-data')
  @Operation({
    summary: "Certificates and revocation lists for a PDF's /DSS, to add before a new timestamp",
    answer: validationDataAnswer,
    errors: ERRORS,
  })
  @Limited(perMinute('validation-data'))
  validationData(): Promise<ValidationDataAnswer> {
    return this.queries.execute(new GetValidationData());
  }

  @Post('api/timestamps')
  @Operation({
    summary:
      "An RFC 3161 timestamp over a SHA-256, such as a document timestamp's ByteRange digest",
    answer: timestampAnswer,
    errors: ERRORS,
  })
  @Limited(perMinute('timestamps'))
  stamp(@Body() body: TimestampBody): Promise<TimestampAnswer> {
    return this.commands.execute(new StampHash(body.sha256));
  }
}
