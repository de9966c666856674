import type { AuditAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { auditAnswerOf } from '../envelopes/index.ts';
import type { Sender } from '../senders/index.ts';
import { Requests } from './requests.ts';

/** A request's own events, for its sender. */
export class GetRequestAudit extends Query<AuditAnswer> {
  constructor(
    readonly requestId: string,
    readonly sender: Sender,
  ) {
    super();
  }
}

@QueryHandler(GetRequestAudit)
export class GetRequestAuditHandler implements IQueryHandler<GetRequestAudit> {
  constructor(private readonly requests: Requests) {}

  async execute({ requestId, sender }: GetRequestAudit): Promise<AuditAnswer> {
    const { id } = await this.requests.ofSender(requestId, sender);
    return auditAnswerOf(id, await this.requests.history(id));
  }
}
