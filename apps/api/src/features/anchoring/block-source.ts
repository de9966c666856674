import { FreeSignError, readBlockHeader } from '@freesign/crypto';
import { SHA256_HEX } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { below, callOutside } from '../../platform/http/outside.ts';
import { Settings } from '../../platform/settings/settings.ts';

const HOUR = 3_600_000;

async function fetchText(url: string): Promise<string | undefined> {
  const answer = await callOutside(url, { signal: AbortSignal.timeout(10_000), maxBytes: 1000 });
  return answer?.toString().trim();
}

async function fetchHeader(source: string, height: number): Promise<string | undefined> {
  const hash = await fetchText(below(source, `block-height/${height}`));
  if (hash === undefined) return undefined;
  if (!SHA256_HEX.test(hash)) throw new Error("The answer is not a block's hash.");
  const header = await fetchText(below(source, `block/${hash}/header`));
  if (!header || readBlockHeader(Buffer.from(header)).hash !== hash) {
    throw new Error("The header does not have the block's hash.");
  }
  return header;
}

/** Bitcoin block headers, from an Esplora API. */
@Injectable()
export class BlockSource {
  private readonly url: string | undefined;
  private readonly headers = new LRUCache<number, string>({ max: 1000, ttl: HOUR });

  constructor(settings: Settings) {
    this.url = settings.serviceUrl('BITCOIN_HEADERS_URL');
  }

  get isConfigured(): boolean {
    return this.url !== undefined;
  }

  /** Whether a header can be given without asking the source. */
  remembers(height: number): boolean {
    return this.headers.has(height);
  }

  /** In hex. Undefined where there is no source, or no such block. */
  async headerAt(height: number): Promise<string | undefined> {
    const remembered = this.headers.get(height);
    if (remembered !== undefined || this.url === undefined) return remembered;
    try {
      const header = await fetchHeader(this.url, height);
      if (header !== undefined) this.headers.set(height, header);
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
