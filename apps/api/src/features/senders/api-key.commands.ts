import { refuse, type Origin } from '@freesign/domain';
import type { ApiKeysAnswer, NewApiKeyAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { ApiKeys } from './api-keys.ts';
import type { Sender } from './senders.ts';

/** Makes a key with which a program acts for the sender. */
export class CreateApiKey extends Command<NewApiKeyAnswer> {
  constructor(readonly input: { sender: Sender; name: string; origin: Origin }) {
    super();
  }
}

@CommandHandler(CreateApiKey)
export class CreateApiKeyHandler implements ICommandHandler<CreateApiKey> {
  constructor(private readonly keys: ApiKeys) {}

  async execute({ input }: CreateApiKey): Promise<NewApiKeyAnswer> {
    const { sender, name, origin } = input;
    // Else whoever took a key could outlast its end.
    if (sender.usesApiKey) {
      refuse('login_required', 'An API key cannot make keys. Log in at /requests/settings.');
    }
    return this.keys.create(sender.email, name, origin);
  }
}

/** Ends one of the sender's keys, and answers with those that are left. */
export class EndApiKey extends Command<ApiKeysAnswer> {
  constructor(readonly input: { sender: Sender; id: string; origin: Origin }) {
    super();
  }
}

@CommandHandler(EndApiKey)
export class EndApiKeyHandler implements ICommandHandler<EndApiKey> {
  constructor(private readonly keys: ApiKeys) {}

  async execute({ input }: EndApiKey): Promise<ApiKeysAnswer> {
    const { sender, id, origin } = input;
    await this.keys.end(sender.email, id, origin);
    return this.keys.list(sender.email);
  }
}
