import { messageOf } from '@freesign/crypto';
import type { AuditEvent } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { isOutage } from '../../platform/database/outage.ts';
import { Erasures } from '../../platform/events/erasures.ts';
import { EventStore } from '../../platform/events/event-store.ts';
import { DataKeys } from '../../platform/events/data-keys.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import type { SignedSecret } from '../envelopes/index.ts';
import { isSigned } from './due.ts';
import { provesAddress } from './listing.ts';
import { sortOf, type StreamSort } from './stream-sorts.ts';

/** What one stream holds of a person. */
export interface Holding {
  stream: string;
  sort: StreamSort | undefined;
  /** Their names in that stream. */
  owners: string[];
  /** How many of their records lie in plain in a store that cannot rewrite them. */
  plainCount: number;
  /** The stream's events, and the person's among them. Requests are left to their own feature. */
  all: AuditEvent[];
  own: AuditEvent[];
  title?: string;
  /** Why the stream cannot be read. It can be erased all the same. */
  fault?: string;
}

/** Finds a person's events by their address. */
@Injectable()
export class Holdings {
  constructor(
    private readonly store: EventStore,
    private readonly dataKeys: DataKeys,
    private readonly erasures: Erasures,
    private readonly secrets: Secrets,
  ) {}

  async of(address: string): Promise<Holding[]> {
    const owners = new Map<string, string[]>();
    for (const { stream, owner } of await this.dataKeys.find(address)) {
      owners.set(stream, [...(owners.get(stream) ?? []), owner]);
    }
    const holdings: Holding[] = [];
    for (const [stream, names] of owners) holdings.push(await this.read(stream, names));
    return holdings;
  }

  /**
   * An envelope is one browser's. Where nobody else proved an address in it, the other addresses
   * are this person's slips of the pen, and the IP address beside them is theirs too.
   */
  isAlone({ sort, all, own }: Holding): boolean {
    const others = all.filter((event) => !own.includes(event));
    return sort === 'ceremony' && provesAddress(own) && !provesAddress(others);
  }

  private async read(stream: string, owners: string[]): Promise<Holding> {
    const sort = sortOf(stream);
    const holding: Holding = { stream, sort, owners, plainCount: 0, all: [], own: [] };
    try {
      const { seqs, plainSeqs } = await this.erasures.heldBy(stream, owners);
      holding.plainCount = plainSeqs.length;
      if (sort === 'request') return holding;
      const stored = await this.store.read(stream);
      const own = stored.filter(({ event, erasedAt }) => !erasedAt && seqs.includes(event.seq));
      // The rest of the encrypted parts repeats the events, or names other signers too.
      const encrypted = own.find(({ event }) => isSigned([event]))?.encrypted;
      return {
        ...holding,
        all: stored.map(({ event }) => event),
        own: own.map(({ event }) => event),
        title: encrypted && this.secrets.decrypt<SignedSecret>(stream, encrypted).title,
      };
    } catch (error) {
      if (isOutage(error)) throw error;
      return { ...holding, fault: messageOf(error) };
    }
  }
}
