import type { RequestAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import type { Sender } from '../senders/index.ts';
import { RequestViews } from './request-views.ts';
import { Requests } from './requests.ts';

/** A request as its sender sees it. */
export class GetRequest extends Query<RequestAnswer> {
  constructor(
    readonly requestId: string,
    readonly sender: Sender,
  ) {
    super();
  }
}

@QueryHandler(GetRequest)
export class GetRequestHandler implements IQueryHandler<GetRequest> {
  constructor(
    private readonly requests: Requests,
    private readonly views: RequestViews,
  ) {}

  async execute({ requestId, sender }: GetRequest): Promise<RequestAnswer> {
    return this.views.forSender(await this.requests.ofSender(requestId, sender));
  }
}
