import type { LimitsAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import type { Caller } from '../../platform/http/caller.ts';
import { MailQuotas } from '../../platform/mail/mail-quotas.ts';
import type { Sender } from '../senders/index.ts';
import { Uploads } from '../uploads/index.ts';

/** How much a sender can still send, from where they are now. */
export class GetLimits extends Query<LimitsAnswer> {
  constructor(
    readonly sender: Sender,
    readonly origin: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetLimits)
export class GetLimitsHandler implements IQueryHandler<GetLimits> {
  constructor(
    private readonly quotas: MailQuotas,
    private readonly uploads: Uploads,
  ) {}

  async execute({ sender, origin }: GetLimits): Promise<LimitsAnswer> {
    const invitations = await this.quotas.leftFor({ sender: sender.email, ip: origin.ip });
    return {
      email: sender.email,
      invitations_left: invitations ?? null,
      bytes_left: await this.uploads.roomFor(sender),
    };
  }
}
