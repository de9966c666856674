import { refuse } from '@freesign/domain';
import { Controller, Header, StreamableFile } from '@nestjs/common';
import { ENVELOPE_ID } from '../envelopes/envelopes.ts';
import { Records } from '../envelopes/records.ts';
import { Called, Operation, type Call } from '../../platform/http/operation.ts';
import { perMinute, RateLimits, type Limit } from '../../platform/http/rate-limits.ts';
import { countInText, id } from '../../platform/http/validation.ts';
import { BlockSource } from './block-source.ts';

const OTS = 'application/vnd.opentimestamps.ots';
/** For all visitors together. A public source has a quota, and the anchor job needs its share. */
const RELAYED: Limit = { name: 'relayed-headers', hits: 200, seconds: 3600 };

@Controller()
export class AnchoringController {
  constructor(
    private readonly records: Records,
    private readonly blocks: BlockSource,
    private readonly limits: RateLimits,
  ) {}

  @Operation({
    route: 'GET /api/envelopes/{envelope_id}/anchors/{anchor_id}/proof.ots',
    summary: "The newest OpenTimestamps proof of a seal's ByteRange digest",
    parameters: { ...ENVELOPE_ID, anchor_id: id('ots') },
    answer: OTS,
    errors: ['envelope_not_found', 'anchor_not_found', 'proof_not_available'],
  })
  async proof(
    @Called() { parameters }: Call<undefined, 'envelope_id' | 'anchor_id'>,
  ): Promise<StreamableFile> {
    const { proof_base64 } = await this.records.anchorWithProof(
      parameters.envelope_id,
      parameters.anchor_id,
    );
    return new StreamableFile(Buffer.from(proof_base64, 'base64'), {
      type: OTS,
      disposition: 'attachment; filename="proof.ots"',
    });
  }

  @Operation({
    route: 'GET /api/bitcoin/headers/{height}',
    summary: "A Bitcoin block's header in hex, relayed from the operator's source",
    parameters: { height: countInText },
    limit: perMinute('headers'),
    answer: 'text/plain',
    errors: ['block_not_found', 'block_source_failed'],
  })
  @Header('content-type', 'text/plain')
  async header(@Called() { parameters }: Call<undefined, 'height'>): Promise<string> {
    const height = Number(parameters.height);
    if (this.blocks.wouldAsk(height)) await this.limits.take([RELAYED, 'everyone']);
    const cause = this.blocks.url
      ? 'There is no such block.'
      : 'This server has no source of Bitcoin block headers. Give the header as a file.';
    return (await this.blocks.headerAt(height)) ?? refuse('block_not_found', cause);
  }
}
