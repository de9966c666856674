import { Controller, Get, Header, Param, StreamableFile } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { RECORD_LOOKUPS } from '../envelopes/index.ts';
import { AnchorPath, BlockPath } from './anchoring.dto.ts';
import { GetAnchorProof } from './get-anchor-proof.query.ts';
import { GetBlockHeader } from './get-block-header.query.ts';

const OTS = 'application/vnd.opentimestamps.ots';

@Controller()
export class AnchoringController {
  constructor(private readonly queries: QueryBus) {}

  @Get('api/envelopes/:envelope_id/anchors/:anchor_id/proof.ots')
  @Operation({
    summary: "The newest OpenTimestamps proof of a seal's ByteRange digest",
    answer: OTS,
    errors: ['envelope_not_found', 'anchor_not_found', 'proof_not_available'],
  })
  @Limited(RECORD_LOOKUPS)
  async proof(@Param() path: AnchorPath): Promise<StreamableFile> {
    const proof = await this.queries.execute(new GetAnchorProof(path.envelope_id, path.anchor_id));
    return new StreamableFile(Buffer.from(proof.proof_base64, 'base64'), {
      type: OTS,
      disposition: 'attachment; filename="proof.ots"',
    });
  }

  @Get('api/bitcoin/headers/:height')
  @Operation({
    summary: "A Bitcoin block's header in hex, relayed from the operator's source",
    answer: 'text/plain',
    errors: ['block_not_found', 'block_source_failed'],
  })
  @Limited(perMinute('headers'))
  @Header('content-type', 'text/plain')
  header(@Param() path: BlockPath): Promise<string> {
    return this.queries.execute(new GetBlockHeader(path.height));
  }
}
