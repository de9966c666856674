import type { InvitationAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { RequestViews } from './request-views.ts';
import type { Invitee } from './requests.ts';

/** A request as a recipient sees it. It records nothing, since mail scanners open links too. */
export class GetInvitation extends Query<InvitationAnswer> {
  constructor(readonly invitee: Invitee) {
    super();
  }
}

@QueryHandler(GetInvitation)
export class GetInvitationHandler implements IQueryHandler<GetInvitation> {
  constructor(private readonly views: RequestViews) {}

  execute({ invitee }: GetInvitation): Promise<InvitationAnswer> {
    return Promise.resolve(this.views.forRecipient(invitee.request, invitee.recipient));
  }
}
