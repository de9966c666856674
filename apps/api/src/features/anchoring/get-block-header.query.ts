import { refuse } from '@freesign/domain';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { RateLimits, type Limit } from '../../platform/http/rate-limits.ts';
import { BlockSource } from './block-source.ts';

/** For all visitors together. A public source has a quota, and the anchor job needs its share. */
const RELAYED_HEADERS: Limit = { name: 'relayed-headers', hits: 200, seconds: 3600 };

/** A Bitcoin block's header, in hex. */
export class GetBlockHeader extends Query<string> {
  constructor(readonly height: number) {
    super();
  }
}

@QueryHandler(GetBlockHeader)
export class GetBlockHeaderHandler implements IQueryHandler<GetBlockHeader> {
  constructor(
    private readonly blocks: BlockSource,
    private readonly limits: RateLimits,
  ) {}

  async execute({ height }: GetBlockHeader): Promise<string> {
    if (!this.blocks.isConfigured) {
      refuse(
        'block_not_found',
        'This server has no source of Bitcoin block headers. Give the header as a file.',
      );
    }
    if (!this.blocks.remembers(height)) {
      await this.limits.take({ limit: RELAYED_HEADERS, subject: 'everyone' });
    }
    const header = await this.blocks.headerAt(height);
    return header ?? refuse('block_not_found', 'There is no such block.');
  }
}
