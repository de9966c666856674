import type { RequestAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { SenderActions, type SenderAction } from './sender-actions.ts';

/**
 * Ends a pending request, or calls off a completed one's redo. Signatures that were given stay
 * valid.
 */
export class CancelRequest extends Command<RequestAnswer> {
  constructor(readonly input: SenderAction) {
    super();
  }
}

@CommandHandler(CancelRequest)
export class CancelRequestHandler implements ICommandHandler<CancelRequest> {
  constructor(private readonly actions: SenderActions) {}

  execute({ input }: CancelRequest): Promise<RequestAnswer> {
    return this.actions.execute(input, [], () => ({ type: 'cancel', now: now() }));
  }
}
