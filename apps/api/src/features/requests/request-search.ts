import { knownRequest, type SigningRequest } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { isUnreadable } from '../../platform/events/unreadable.ts';
import type { RequestRow } from './requests.entities.ts';
import { Requests } from './requests.ts';

const AT_ONCE = 10;

/** So that "jose" finds "José". */
const folded = (text: string): string =>
  text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** No table has a title or a name in plain, so a search decrypts, and remembers only in memory. */
@Injectable()
export class RequestSearch {
  private readonly texts = new LRUCache<string, { version: string; text: string }>({
    maxSize: 8_000_000,
    sizeCalculation: ({ version, text }) => version.length + text.length,
  });

  constructor(private readonly requests: Requests) {}

  /** The first rows whose title, names and addresses together hold every word. */
  async among(rows: RequestRow[], words: string, limit: number): Promise<RequestRow[]> {
    const wanted = folded(words).split(/\s+/);
    const found: RequestRow[] = [];
    for (let start = 0; start < rows.length && found.length < limit; start += AT_ONCE) {
      const batch = rows.slice(start, start + AT_ONCE);
      const texts = await Promise.all(batch.map((row) => this.textOf(row)));
      // One that cannot be read may be a match, and the list names it as unreadable.
      found.push(
        ...batch.filter((_, i) => wanted.every((word) => texts[i]?.includes(word) ?? true)),
      );
    }
    return found.slice(0, limit);
  }

  private async textOf({ id, state }: RequestRow): Promise<string | undefined> {
    // The text changes only with an address, whose link changes too, or with an erasure.
    const { recipients: links, erasure, keysErasedAt } = JSON.parse(state) as SigningRequest;
    const version = JSON.stringify([links.map(({ linkId }) => linkId), erasure, keysErasedAt]);
    const known = this.texts.get(id);
    if (known?.version === version) return known.text;
    try {
      const request = knownRequest(await this.requests.load(id));
      const { title, recipients, copies = [] } = this.requests.partiesOf(request);
      const people = [...recipients, ...copies].flatMap(({ name, email }) => [name, email]);
      const text = folded([title, ...people].join('\n'));
      this.texts.set(id, { version, text });
      return text;
    } catch (error) {
      if (isUnreadable(error)) return undefined;
      throw error;
    }
  }
}
