import { refuse, VERIFICATION_CODE } from '@freesign/domain';
import * as answers from '@freesign/evidence';
import { Controller, Header } from '@nestjs/common';
import { ENVELOPE_ID } from '../envelopes/envelopes.ts';
import { Called, Operation, type Call } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { pattern, token } from '../../platform/http/validation.ts';
import { Downloads } from './downloads.ts';
import { ExtractedBody, Lookup } from './lookup.ts';

const BY_TOKEN = {
  parameters: { token },
  errors: [
    'invitation_not_found',
    'invitation_replaced',
    'envelope_not_finalized',
    'request_not_completed',
  ],
};
const attachment = (name: string): MethodDecorator =>
  Header('content-disposition', `attachment; filename="${name}"`);

@Controller()
export class ReceiptsController {
  constructor(
    private readonly lookup: Lookup,
    private readonly downloads: Downloads,
  ) {}

  @Operation({
    route: 'GET /api/verify/{code}',
    summary: 'The record behind a verification code, with its receipt and its place in the log',
    parameters: { code: pattern(VERIFICATION_CODE, 'a verification code, which starts with sf_') },
    limit: perMinute('code'),
    answer: answers.codeAnswer,
  })
  async byCode(@Called() { parameters }: Call<undefined, 'code'>): Promise<answers.CodeAnswer> {
    return (
      (await this.lookup.byCode(parameters.code)) ??
      refuse(
        'not_found',
        'This server knows no signature with that code. Check it for a typing error.',
      )
    );
  }

  @Operation({
    route: 'POST /api/verify/upload',
    summary:
      'Look a file up by its hash and the receipt files that were taken out of it. In spite of the name it takes no PDF',
    limit: perMinute('cascade', 10),
    body: ExtractedBody,
    answer: answers.cascadeAnswer,
  })
  cascade(@Called() { body }: Call<ExtractedBody>): Promise<answers.CascadeAnswer> {
    return this.lookup.cascade(body);
  }

  @Operation({
    route: 'GET /api/sign/{token}/documents/receipt',
    summary: 'The receipt with the final hash, for a receipt token or an invitation',
    ...BY_TOKEN,
    answer: answers.receiptSchema,
  })
  @attachment('receipt.vc.json')
  async receipt(@Called() { parameters }: Call<undefined, 'token'>): Promise<answers.Receipt> {
    return (await this.downloads.byToken(parameters.token)).receipt;
  }

  @Operation({
    route: 'GET /api/sign/{token}/documents/bundle',
    summary: 'The proof bundle, for the same tokens',
    ...BY_TOKEN,
    answer: answers.bundleSchema,
  })
  @attachment('signed.proof.json')
  async bundle(@Called() { parameters }: Call<undefined, 'token'>): Promise<answers.Bundle> {
    return (await this.downloads.byToken(parameters.token)).bundle();
  }

  @Operation({
    route: 'GET /api/envelopes/{envelope_id}/documents/receipt',
    summary:
      "An envelope's receipt, for its receipt token or the JWT of the sender who asked for it. A request's id gives the request's receipt",
    parameters: {
      envelope_id: {
        ...ENVELOPE_ID.envelope_id,
        ...pattern(/^(env|req)_[a-f0-9]{32}$/, "an envelope's or a request's id"),
      },
    },
    bearer: true,
    answer: answers.receiptSchema,
    errors: ['request_not_found', 'envelope_not_finalized', 'request_not_completed'],
  })
  @attachment('receipt.vc.json')
  async envelopeReceipt(@Called() { parameters, bearer }: Call): Promise<answers.Receipt> {
    return (await this.downloads.byBearer(parameters.envelope_id, bearer)).receipt;
  }
}
