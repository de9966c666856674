import { bundleSchema, receiptSchema, type Bundle, type Receipt } from '@freesign/evidence';
import { Controller, Get, Header, Param } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { Operation } from '../../platform/http/operation.ts';
import { RequestPath, TokenPath } from '../requests/index.ts';
import { CurrentSender, NeedsSender, type Sender } from '../senders/index.ts';
import {
  CurrentClaim,
  NeedsReceiptTokenOrLink,
  NeedsReceiptTokenOrSender,
} from './download.guards.ts';
import type { Claim } from './downloads.ts';
import { GetBundle, GetReceipt } from './get-download.query.ts';
import { EnvelopeOrRequestPath } from './receipts.dto.ts';

const NOT_READY_ERRORS = ['envelope_not_finalized', 'request_not_completed'];
const REQUEST_ERRORS = ['request_not_found', 'request_not_completed'];

function Attachment(name: string): MethodDecorator {
  return Header('content-disposition', `attachment; filename="${name}"`);
}

/**
 * Receipts and bundles, which hold addresses and so are for the parties alone. Where a guard reads
 * the path, `_path` only describes it.
 */
@Controller()
export class DownloadsController {
  constructor(private readonly queries: QueryBus) {}

  @Get('api/sign/:token/documents/receipt')
  @Operation({
    summary: 'The receipt with the final hash, for a receipt token or an invitation',
    answer: receiptSchema,
    errors: NOT_READY_ERRORS,
  })
  @NeedsReceiptTokenOrLink()
  @Attachment('receipt.vc.json')
  receiptByToken(@Param() _path: TokenPath, @CurrentClaim() claim: Claim): Promise<Receipt> {
    return this.queries.execute(new GetReceipt(claim));
  }

  @Get('api/sign/:token/documents/bundle')
  @Operation({
    summary: 'The proof bundle, for the same tokens',
    answer: bundleSchema,
    errors: NOT_READY_ERRORS,
  })
  @NeedsReceiptTokenOrLink()
  @Attachment('signed.proof.json')
  bundleByToken(@Param() _path: TokenPath, @CurrentClaim() claim: Claim): Promise<Bundle> {
    return this.queries.execute(new GetBundle(claim));
  }

  @Get('api/envelopes/:envelope_id/documents/receipt')
  @Operation({
    summary:
      "An envelope's receipt, for its receipt token or the JWT of the sender who asked for it. " +
      "A request's id gives the request's receipt",
    answer: receiptSchema,
    errors: ['request_not_found', ...NOT_READY_ERRORS],
  })
  @NeedsReceiptTokenOrSender()
  @Attachment('receipt.vc.json')
  envelopeReceipt(
    @Param() _path: EnvelopeOrRequestPath,
    @CurrentClaim() claim: Claim,
  ): Promise<Receipt> {
    return this.queries.execute(new GetReceipt(claim));
  }

  @Get('api/requests/:request_id/documents/receipt')
  @Operation({
    summary: 'The receipt that names the sender and all signers',
    answer: receiptSchema,
    errors: REQUEST_ERRORS,
  })
  @NeedsSender()
  requestReceipt(@Param() path: RequestPath, @CurrentSender() sender: Sender): Promise<Receipt> {
    return this.queries.execute(new GetReceipt({ by: 'sender', sender, id: path.request_id }));
  }

  @Get('api/requests/:request_id/documents/bundle')
  @Operation({
    summary: 'Its proof bundle, with every audit chain',
    answer: bundleSchema,
    errors: REQUEST_ERRORS,
  })
  @NeedsSender()
  requestBundle(@Param() path: RequestPath, @CurrentSender() sender: Sender): Promise<Bundle> {
    return this.queries.execute(new GetBundle({ by: 'sender', sender, id: path.request_id }));
  }
}
