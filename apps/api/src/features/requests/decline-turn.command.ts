import { knownRequest, type Origin } from '@freesign/domain';
import type { InvitationAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { RequestViews } from './request-views.ts';
import { Requests, type Invitee } from './requests.ts';

/** A recipient declines to sign, which ends the request. */
export class DeclineTurn extends Command<InvitationAnswer> {
  constructor(readonly input: { invitee: Invitee; reason: string; origin: Origin }) {
    super();
  }
}

@CommandHandler(DeclineTurn)
export class DeclineTurnHandler implements ICommandHandler<DeclineTurn> {
  constructor(
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly secrets: Secrets,
  ) {}

  async execute({ input }: DeclineTurn): Promise<InvitationAnswer> {
    const { invitee, reason, origin } = input;
    const { request, recipient } = invitee;
    const { state } = await this.requests.execute(request.id, origin, () => ({
      type: 'decline',
      now: now(),
      linkId: recipient.linkId,
      encrypted: this.secrets.encrypt(request.id, { reason }),
    }));
    return this.views.forRecipient(knownRequest(state), recipient);
  }
}
