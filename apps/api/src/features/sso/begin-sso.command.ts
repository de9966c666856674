import type { SsoAttemptAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Attempts } from './attempts.ts';
import { IdentityProvider } from './identity-provider.ts';

/** Says where a sender logs in, and gives them what they must bring back. */
export class BeginSso extends Command<SsoAttemptAnswer> {
  constructor(readonly input: { asksAgain: boolean }) {
    super();
  }
}

@CommandHandler(BeginSso)
export class BeginSsoHandler implements ICommandHandler<BeginSso> {
  constructor(
    private readonly attempts: Attempts,
    private readonly provider: IdentityProvider,
  ) {}

  async execute({ input }: BeginSso): Promise<SsoAttemptAnswer> {
    const { attempt, encrypted } = this.attempts.begin();
    const url = await this.provider.authorizationUrl(attempt, input.asksAgain);
    return { authorization_url: url, attempt: encrypted };
  }
}
