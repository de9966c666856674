import * as answers from '@freesign/evidence';
import { Controller } from '@nestjs/common';
import { Called, Operation, type Call } from '../../platform/http/operation.ts';
import { countInText, OPTIONAL, sha256 } from '../../platform/http/validation.ts';
import { ENVELOPE_ID } from './envelopes.ts';
import { Records } from './records.ts';

@Controller()
export class RecordsController {
  constructor(private readonly records: Records) {}

  @Operation({
    route: 'GET /api/verify',
    summary: 'The signed envelopes whose original or final file has this hash, oldest first',
    parameters: { document_sha256: sha256, offset: { ...countInText, ...OPTIONAL } },
    answer: answers.matchesAnswer,
  })
  matches(
    @Called() { parameters }: Call<undefined, 'document_sha256' | 'offset'>,
  ): Promise<answers.MatchesAnswer> {
    return this.records.matches(parameters.document_sha256, Number(parameters.offset ?? 0));
  }

  @Operation({
    route: 'GET /api/receipts/{envelope_id}',
    summary: "An envelope, each signer's record, and the OpenTimestamps anchors",
    parameters: ENVELOPE_ID,
    answer: answers.receiptsAnswer,
    errors: ['envelope_not_found'],
  })
  receipts(@Called() { parameters }: Call): Promise<answers.ReceiptsAnswer> {
    return this.records.receipts(parameters.envelope_id);
  }

  @Operation({
    route: 'GET /api/envelopes/{envelope_id}/audit',
    summary: "An envelope's events, with the server's verdict on their chain",
    parameters: ENVELOPE_ID,
    answer: answers.auditAnswer,
    errors: ['envelope_not_found'],
  })
  audit(@Called() { parameters }: Call): Promise<answers.AuditAnswer> {
    return this.records.audit(parameters.envelope_id);
  }
}
