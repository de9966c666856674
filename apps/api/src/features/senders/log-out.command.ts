import type { Origin } from '@freesign/domain';
import type { LogoutAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { SenderLogouts } from './sender-logouts.ts';
import type { Sender } from './senders.ts';

/** Ends all of a sender's tokens, on every device. */
export class LogOut extends Command<LogoutAnswer> {
  constructor(readonly input: { sender: Sender; origin: Origin }) {
    super();
  }
}

@CommandHandler(LogOut)
export class LogOutHandler implements ICommandHandler<LogOut> {
  constructor(private readonly logouts: SenderLogouts) {}

  async execute({ input }: LogOut): Promise<LogoutAnswer> {
    const at = now();
    await this.logouts.add(input.sender.email, at, input.origin);
    return { logged_out_at: at };
  }
}
