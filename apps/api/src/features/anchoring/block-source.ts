import { FreeSignError, readBlockHeader } from '@freesign/crypto';
import { LRUCache } from 'lru-cache';
import { below, callOutside } from '../../platform/http/outside.ts';
import type { Settings } from '../../platform/settings/settings.ts';

/** Bitcoin block headers, from an Esplora API. */
export class BlockSource {
  readonly url: string | undefined;
  private readonly known = new LRUCache<number, string>({ max: 1000, ttl: 3_600_000 });

  constructor(settings: Settings) {
    this.url = settings.serviceUrl('BITCOIN_HEADERS_URL');
  }

  wouldAsk(height: number): boolean {
    return this.url !== undefined && !this.known.has(height);
  }

  /** In hex. Undefined where there is no source, or no such block. */
  async headerAt(height: number): Promise<string | undefined> {
    if (!this.wouldAsk(height)) return this.known.get(height);
    const text = async (path: string): Promise<string | undefined> =>
      (
        await callOutside(below(this.url!, path), {
          signal: AbortSignal.timeout(10_000),
          maxBytes: 1000,
        })
      )
        ?.toString()
        .trim();
    try {
      const hash = await text(`block-height/${height}`);
      if (hash === undefined) return undefined;
      const header = /^[0-9a-f]{64}$/.test(hash) ? await text(`block/${hash}/header`) : undefined;
      if (!header || readBlockHeader(Buffer.from(header)).hash !== hash)
        throw new Error("The header does not have the block's hash.");
      this.known.set(height, header);
      return header;
    } catch (cause) {
      throw new FreeSignError(
        'block_source_failed',
        'The source of Bitcoin block headers gave no usable answer. Try again later.',
        { cause },
      );
    }
  }
}
