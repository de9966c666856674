import { messageOf } from '@freesign/crypto';
import { NO_ORIGIN } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { isOutage } from '../../platform/database/outage.ts';
import { Erasures } from '../../platform/events/erasures.ts';
import { now } from '../../platform/events/ids.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { RequestErasure, type HeldRequests } from '../requests/index.ts';
import { SenderLogouts } from '../senders/index.ts';
import { Holdings, type Holding } from './holdings.ts';
import {
  listedCeremony,
  listedEvent,
  listedKeys,
  listedPasskeys,
  listedRequest,
  listedVisit,
  listedWebhooks,
  type Listing,
} from './listing.ts';
import { requestOf, type StreamSort } from './stream-sorts.ts';

/** The listing is for the person, and the rest for the operator. */
export interface ErasureReport {
  listing: Listing;
  /** How many of their events EventStoreDB keeps in plain, as an older version wrote them. */
  plainEvents: number;
  /** What could not be listed, or not be erased. */
  problems: string[];
}

interface Found {
  held: Holding[];
  requests: HeldRequests | undefined;
  uploads: number[];
}

/** A step that fails is noted, and holds up no other. */
async function attempt<Result>(
  problems: string[],
  what: string,
  step: () => Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await step();
  } catch (error) {
    if (isOutage(error)) throw error;
    problems.push(`${what}: ${messageOf(error)}`);
    return undefined;
  }
}

/** A request must first have copied a turn into the proof that the others may still fetch. */
function waitsForRequest(id: string | undefined, requests: HeldRequests | undefined): boolean {
  if (id === undefined) return false;
  return !requests || requests.faults.has(id);
}

/** Lists and erases all that is held under one address. */
@Injectable()
export class PersonErasure {
  constructor(
    private readonly settings: Settings,
    private readonly holdings: Holdings,
    private readonly erasures: Erasures,
    private readonly requests: RequestErasure,
    private readonly logouts: SenderLogouts,
  ) {}

  async list(address: string): Promise<ErasureReport> {
    const held = await this.holdings.of(address);
    const uploads = await this.requests.heldUploads(address);
    const problems = held.flatMap(({ stream, fault }) => (fault ? `${stream}: ${fault}` : []));
    const requests = await attempt(problems, 'Their requests', () => this.requests.held(address));
    return this.report(address, { held, requests, uploads }, problems);
  }

  /** What is erased is found no more, so a repeat after a crash does the rest. */
  async erase(address: string, options: { skipWait: boolean }): Promise<ErasureReport> {
    const held = await this.holdings.of(address);
    const uploads = await this.requests.heldUploads(address);
    const problems: string[] = [];
    // First, since a token or an API key names its address, and could start a request meanwhile.
    if (held.some(({ sort }) => sort === 'login')) {
      await attempt(problems, 'Their tokens', () => this.logouts.add(address, now(), NO_ORIGIN));
    }
    for (const { stream, owners } of held.filter(({ sort }) => sort === 'apiKeys')) {
      await attempt(problems, 'Their API keys', () =>
        this.erasures.erase(stream, owners, 'request'),
      );
    }
    const requests = await attempt(problems, 'Their requests', () =>
      this.requests.erase(address, options),
    );
    for (const holding of held) {
      const { stream, sort, owners, all } = holding;
      if (sort === 'request' || waitsForRequest(requestOf(all), requests)) continue;
      const whom = this.holdings.isAlone(holding) ? 'all' : owners;
      await attempt(problems, stream, () => this.erasures.erase(stream, whom, 'request'));
    }
    return this.report(address, { held, requests, uploads }, problems);
  }

  private report(
    address: string,
    { held, requests, uploads }: Found,
    problems: string[],
  ): ErasureReport {
    const of = (...sorts: (StreamSort | undefined)[]): Holding[] =>
      held.filter(({ sort, own }) => sorts.includes(sort) && own.length > 0);
    const faults = [...(requests?.faults ?? [])].map(([id, fault]) => `${id}: ${fault}`);
    const listing: Listing = {
      version: 1,
      service: this.settings.serviceName,
      address,
      listed_at: now(),
      ceremonies: of('ceremony').map(({ stream, all, own, title }) =>
        listedCeremony(stream, all, own, title),
      ),
      requests: requests?.held.map(listedRequest) ?? [],
      uploads: uploads.map((bytes) => ({ bytes })),
      webhooks: of('webhook').flatMap(({ own }) => listedWebhooks(own)),
      logins: of('login').map(({ own }) => listedVisit(own)),
      passkeys: of('passkeys').flatMap(({ own }) => listedPasskeys(own)),
      api_keys: listedKeys(of('apiKeys', 'keyUses').flatMap(({ own }) => own)),
      other_events: of('passkeys', 'logouts', undefined).flatMap(({ own }) => own.map(listedEvent)),
      unreadable: held.filter(({ fault }) => fault).map(({ stream }) => stream),
    };
    const plainEvents = held.reduce((sum, { plainCount }) => sum + plainCount, 0);
    return { listing, plainEvents, problems: [...new Set([...problems, ...faults])] };
  }
}
