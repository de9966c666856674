import type { RequestAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import type { Limit } from '../../platform/http/rate-limits.ts';
import { invitationsBy, SenderActions, type SenderAction } from './sender-actions.ts';

/** For each request. */
const REMINDERS: Limit = { name: 'reminders', hits: 3, seconds: 3600 };

/** Mails the invitation again to the recipient whose turn it is. */
export class RemindRecipient extends Command<RequestAnswer> {
  constructor(readonly input: SenderAction) {
    super();
  }
}

@CommandHandler(RemindRecipient)
export class RemindRecipientHandler implements ICommandHandler<RemindRecipient> {
  constructor(private readonly actions: SenderActions) {}

  execute({ input }: RemindRecipient): Promise<RequestAnswer> {
    const charges = [invitationsBy(input.sender), { limit: REMINDERS, subject: input.requestId }];
    return this.actions.execute(input, charges, () => ({ type: 'remind', now: now() }));
  }
}
