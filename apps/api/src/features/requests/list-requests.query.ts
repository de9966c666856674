import type { RequestAnswer, RequestsAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Projector } from '../../platform/events/projector.ts';
import { isUnreadable } from '../../platform/events/unreadable.ts';
import type { Sender } from '../senders/index.ts';
import { LostListings } from './lost-listings.ts';
import { LISTING } from './request-kind.ts';
import { RequestSearch } from './request-search.ts';
import { RequestViews } from './request-views.ts';
import { RequestRow } from './requests.entities.ts';
import { Requests } from './requests.ts';

const PAGE_SIZE = 50;

const LISTED = `SELECT stream FROM data_keys WHERE owner = '${LISTING}'`;
const IS_THEIRS = `request.id IN (${LISTED} AND address_hmac = :hmac)`;

/** One page of a sender's requests, newest first. Those that cannot be read are only named. */
export class ListRequests extends Query<RequestsAnswer> {
  constructor(
    readonly sender: Sender,
    readonly offset: number,
    readonly words?: string,
  ) {
    super();
  }
}

@QueryHandler(ListRequests)
export class ListRequestsHandler implements IQueryHandler<ListRequests> {
  constructor(
    private readonly projector: Projector,
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly search: RequestSearch,
    private readonly lostListings: LostListings,
  ) {}

  async execute({ sender, offset, words }: ListRequests): Promise<RequestsAnswer> {
    const table = (await this.projector.current()).getRepository(RequestRow);
    // One more than a page tells whether there is a next one.
    const take = PAGE_SIZE + 1;
    const newestFirst = table
      .createQueryBuilder('request')
      .where(IS_THEIRS, { hmac: sender.hmac })
      .orderBy({ 'request.created_at': 'DESC', 'request.id': 'ASC' });
    const rows = words?.trim()
      ? (await this.search.among(await newestFirst.getMany(), words, offset + take)).slice(offset)
      : await newestFirst.select('request.id').offset(offset).limit(take).getMany();
    if (rows.length === 0 && offset === 0 && !words) await this.lostListings.mustBeNone();
    const ids = rows.slice(0, PAGE_SIZE).map(({ id }) => id);
    const views = await Promise.all(ids.map((id) => this.viewIfReadable(id, sender)));
    const unreadableIds = ids.filter((_, index) => !views[index]);
    return {
      requests: views.filter((view) => view !== undefined),
      next_offset: rows.length > PAGE_SIZE ? offset + PAGE_SIZE : null,
      ...(unreadableIds.length > 0 && { unreadable_ids: unreadableIds }),
    };
  }

  private async viewIfReadable(id: string, sender: Sender): Promise<RequestAnswer | undefined> {
    try {
      return this.views.forSender(await this.requests.ofSender(id, sender));
    } catch (error) {
      if (isUnreadable(error)) return undefined;
      throw error;
    }
  }
}
