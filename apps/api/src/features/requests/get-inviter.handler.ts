import { knownRequest, mustStillExist, SENDER } from '@freesign/domain';
import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { GetInviter } from '../envelopes/index.ts';
import { Requests } from './requests.ts';

@QueryHandler(GetInviter)
export class GetInviterHandler implements IQueryHandler<GetInviter> {
  constructor(private readonly requests: Requests) {}

  async execute({ requestId }: GetInviter): Promise<string> {
    // Not from a remembered state, which another process's erasure would not have reached.
    const request = knownRequest(await this.requests.load(requestId));
    mustStillExist(request, SENDER);
    return this.requests.partiesOf(request).sender.email;
  }
}
