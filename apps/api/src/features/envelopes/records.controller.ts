import {
  auditAnswer,
  matchesAnswer,
  receiptsAnswer,
  type AuditAnswer,
  type MatchesAnswer,
  type ReceiptsAnswer,
} from '@freesign/evidence';
import { Controller, Get, Param, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { GetAudit, GetReceipts } from './envelope.queries.ts';
import { EnvelopePath, HashQuery } from './envelopes.dto.ts';
import { FindByHash } from './find-by-hash.query.ts';
import { RECORD_LOOKUPS } from './limits.ts';

/** What anyone may read who has an envelope's id or a document's hash. */
@Controller('api')
export class RecordsController {
  constructor(private readonly queries: QueryBus) {}

  @Get('verify')
  @Operation({
    summary:
      'The signed envelopes whose original or final file has this hash, oldest first. ' +
      "An unlisted envelope and a request's later turns are found only by their final file",
    answer: matchesAnswer,
  })
  @Limited(RECORD_LOOKUPS)
  matches(@Query() query: HashQuery): Promise<MatchesAnswer> {
    return this.queries.execute(new FindByHash(query.document_sha256, query.offset));
  }

  @Get('receipts/:envelope_id')
  @Operation({
    summary: "An envelope, each signer's record, and the OpenTimestamps anchors",
    answer: receiptsAnswer,
    errors: ['envelope_not_found'],
  })
  @Limited(RECORD_LOOKUPS)
  receipts(@Param() path: EnvelopePath): Promise<ReceiptsAnswer> {
    return this.queries.execute(new GetReceipts(path.envelope_id));
  }

  @Get('envelopes/:envelope_id/audit')
  @Operation({
    summary: "An envelope's events, with the server's verdict on their chain",
    answer: auditAnswer,
    errors: ['envelope_not_found'],
  })
  @Limited(RECORD_LOOKUPS)
  audit(@Param() path: EnvelopePath): Promise<AuditAnswer> {
    return this.queries.execute(new GetAudit(path.envelope_id));
  }
}
