import { knownRequest, refuseReplacedLink, type SigningRequest } from '@freesign/domain';
import type { RequestStatusAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import type { Sender } from '../senders/index.ts';
import { RequestViews } from './request-views.ts';
import { Requests } from './requests.ts';

/** What every party may know of a request: for its sender, or whoever has one of its links. */
export class GetRequestStatus extends Query<RequestStatusAnswer> {
  constructor(
    readonly requestId: string,
    readonly asker: { sender: Sender } | { linkToken: string },
  ) {
    super();
  }
}

@QueryHandler(GetRequestStatus)
export class GetRequestStatusHandler implements IQueryHandler<GetRequestStatus> {
  constructor(
    private readonly requests: Requests,
    private readonly views: RequestViews,
  ) {}

  async execute(query: GetRequestStatus): Promise<RequestStatusAnswer> {
    return this.views.status(await this.open(query));
  }

  private async open({ requestId, asker }: GetRequestStatus): Promise<SigningRequest> {
    if ('sender' in asker) return this.requests.ofSender(requestId, asker.sender);
    const { request, isReplaced } = await this.requests.ofToken(asker.linkToken);
    if (isReplaced) refuseReplacedLink();
    return knownRequest(request.id === requestId ? request : undefined);
  }
}
