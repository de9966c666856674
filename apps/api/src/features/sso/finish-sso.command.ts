import type { Origin } from '@freesign/domain';
import type { SsoLoginAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { AllowedSenders, SenderLogins, Senders } from '../senders/index.ts';
import { Attempts } from './attempts.ts';
import { IdentityProvider } from './identity-provider.ts';
import { verifiedAddressOf } from './verified-address.ts';

/** Exchanges a provider's answer for a sender's token. */
export class FinishSso extends Command<SsoLoginAnswer> {
  constructor(readonly input: { attempt: string; query: string; origin: Origin }) {
    super();
  }
}

@CommandHandler(FinishSso)
export class FinishSsoHandler implements ICommandHandler<FinishSso> {
  constructor(
    private readonly attempts: Attempts,
    private readonly provider: IdentityProvider,
    private readonly allowed: AllowedSenders,
    private readonly logins: SenderLogins,
    private readonly senders: Senders,
    private readonly secrets: Secrets,
  ) {}

  async execute({ input }: FinishSso): Promise<SsoLoginAnswer> {
    const attempt = this.attempts.open(input.attempt);
    const { issuer, claims } = await this.provider.claimsFor(attempt, input.query);
    const email = verifiedAddressOf(claims, issuer);
    this.allowed.check(email);

    const [id, verifiedAt] = [newId('otp'), now()];
    const emailHmac = this.secrets.emailHmac(id, email);
    const login = { type: 'recordSso', now: verifiedAt, emailHmac, issuer } as const;
    await this.logins.start(id, input.origin, login);
    // Without a session key the token cannot sign. It is not remembered either, so that it ends
    // soon after the provider has closed the account.
    return { ...(await this.senders.tokenFor({ email, challengeId: id, verifiedAt })), email };
  }
}
