import type { RequestAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { invitationsBy, SenderActions, type SenderAction } from './sender-actions.ts';

/** Has a recipient sign again, and everyone after them. */
export class RedoTurn extends Command<RequestAnswer> {
  constructor(readonly input: SenderAction & { position: number }) {
    super();
  }
}

@CommandHandler(RedoTurn)
export class RedoTurnHandler implements ICommandHandler<RedoTurn> {
  constructor(private readonly actions: SenderActions) {}

  execute({ input }: RedoTurn): Promise<RequestAnswer> {
    return this.actions.execute(input, [invitationsBy(input.sender)], () => ({
      type: 'redo',
      now: now(),
      position: input.position,
      newTurnId: newId('trn'),
    }));
  }
}
