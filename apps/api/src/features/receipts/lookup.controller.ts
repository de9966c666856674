import { cascadeAnswer, codeAnswer, type CascadeAnswer, type CodeAnswer } from '@freesign/evidence';
import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { FindByCode } from './find-by-code.query.ts';
import { FindByFile } from './find-by-file.query.ts';
import { CodePath, ExtractedBody } from './receipts.dto.ts';

/** The look-ups that anyone may make. */
@Controller()
export class LookupController {
  constructor(private readonly queries: QueryBus) {}

  @Get('api/verify/:code')
  @Operation({
    summary: 'The record behind a verification code, with its receipt and its place in the log',
    answer: codeAnswer,
  })
  @Limited(perMinute('code'))
  byCode(@Param() path: CodePath): Promise<CodeAnswer> {
    return this.queries.execute(new FindByCode(path.code));
  }

  @Post('api/verify/upload')
  @Operation({
    summary:
      'Look a file up by its hash and the receipt files that were taken out of it. ' +
      'In spite of the name it takes no PDF',
    answer: cascadeAnswer,
  })
  @Limited(perMinute('cascade', 10))
  byFile(@Body() { sha256, receipt, verification }: ExtractedBody): Promise<CascadeAnswer> {
    return this.queries.execute(new FindByFile({ sha256, receipt, verification }));
  }
}
