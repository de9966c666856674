import { wrongCode, type Origin } from '@freesign/domain';
import type { ChallengeAnswer, LoginAnswer } from '@freesign/evidence';
import type { Language } from '@freesign/messages';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import type { Caller } from '../../platform/http/caller.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { CodeMailer } from '../../platform/mail/code-mailer.ts';
import { SenderLogins } from '../senders/index.ts';
import { PasskeyOwners } from './passkey-owners.ts';

/** Mails a code whether or not the address has passkeys, so the answer tells a stranger nothing. */
export class SendOwnerCode extends Command<ChallengeAnswer> {
  constructor(
    readonly input: { email: string; turnstileToken?: string; language?: Language; caller: Caller },
  ) {
    super();
  }
}

@CommandHandler(SendOwnerCode)
export class SendOwnerCodeHandler implements ICommandHandler<SendOwnerCode> {
  constructor(
    private readonly logins: SenderLogins,
    private readonly owners: PasskeyOwners,
    private readonly secrets: Secrets,
    private readonly codes: CodeMailer,
  ) {}

  async execute({ input }: SendOwnerCode): Promise<ChallengeAnswer> {
    const { email, turnstileToken, language, caller } = input;
    const { challengeId, codeHmac, lifeSeconds } = await this.codes.send({
      email,
      turnstileToken,
      language,
      purpose: 'passkeys',
      ip: caller.ip,
    });
    await this.logins.start(challengeId, caller, {
      type: 'recordCode',
      now: now(),
      emailHmac: this.secrets.emailHmac(challengeId, email),
      codeHmac: this.owners.codeHmac(codeHmac),
      challengeId,
      lifeSeconds,
    });
    return { challenge_id: challengeId };
  }
}

/** Exchanges that code for a token. */
export class VerifyOwnerCode extends Command<LoginAnswer> {
  constructor(
    readonly input: { challengeId: string; email: string; code: string; origin: Origin },
  ) {
    super();
  }
}

@CommandHandler(VerifyOwnerCode)
export class VerifyOwnerCodeHandler implements ICommandHandler<VerifyOwnerCode> {
  constructor(
    private readonly logins: SenderLogins,
    private readonly owners: PasskeyOwners,
    private readonly secrets: Secrets,
    private readonly codes: CodeMailer,
  ) {}

  async execute({ input }: VerifyOwnerCode): Promise<LoginAnswer> {
    const { challengeId, email, code, origin } = input;
    const { state: login, events } = await this.logins.execute(challengeId, origin, () => ({
      type: 'guessCode',
      now: now(),
      emailHmac: this.secrets.emailHmac(challengeId, email),
      codeHmac: this.owners.codeHmac(this.codes.hmac(challengeId, code)),
    }));
    if (!login) throw new Error(`A guess was taken for ${challengeId}, which has no code.`);
    // A wrong guess is refused only now that it is recorded, so that it counts towards the lock.
    if (events.some(({ type }) => type === 'sender.code_failed')) return wrongCode(login);
    return this.owners.tokenFor(email);
  }
}
