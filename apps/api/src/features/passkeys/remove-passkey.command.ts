import type { Origin } from '@freesign/domain';
import type { PasskeysAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { passkeysAnswerOf } from './list-passkeys.query.ts';
import { Passkeys } from './passkeys.ts';

/** Stops a passkey from signing. It can be repeated, and answers with those that are left. */
export class RemovePasskey extends Command<PasskeysAnswer> {
  constructor(readonly input: { email: string; credentialId: string; origin: Origin }) {
    super();
  }
}

@CommandHandler(RemovePasskey)
export class RemovePasskeyHandler implements ICommandHandler<RemovePasskey> {
  constructor(private readonly passkeys: Passkeys) {}

  async execute({ input }: RemovePasskey): Promise<PasskeysAnswer> {
    const { email, credentialId, origin } = input;
    return passkeysAnswerOf(await this.passkeys.remove(email, credentialId, origin));
  }
}
