import type { RequestAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { SHARED_LINK } from './requests.ts';
import { SenderActions, type SenderAction } from './sender-actions.ts';

/** Gives a carried request a new shared token. The personal ones in our own mails stay. */
export class ReplaceLink extends Command<RequestAnswer> {
  constructor(readonly input: SenderAction) {
    super();
  }
}

@CommandHandler(ReplaceLink)
export class ReplaceLinkHandler implements ICommandHandler<ReplaceLink> {
  constructor(private readonly actions: SenderActions) {}

  execute({ input }: ReplaceLink): Promise<RequestAnswer> {
    return this.actions.execute(input, [], () => ({
      type: 'replaceLink',
      now: now(),
      newSharedLinkId: newId(SHARED_LINK),
    }));
  }
}
