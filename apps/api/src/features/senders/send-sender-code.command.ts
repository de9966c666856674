import type { ChallengeAnswer } from '@freesign/evidence';
import type { Language } from '@freesign/messages';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import type { Caller } from '../../platform/http/caller.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { CodeMailer } from '../../platform/mail/code-mailer.ts';
import { AllowedSenders } from './allowed-senders.ts';
import { SenderLogins } from './sender-logins.ts';

/** Mails a one-time code to someone who wants to send requests. */
export class SendSenderCode extends Command<ChallengeAnswer> {
  constructor(
    readonly input: { email: string; turnstileToken?: string; language?: Language; caller: Caller },
  ) {
    super();
  }
}

@CommandHandler(SendSenderCode)
export class SendSenderCodeHandler implements ICommandHandler<SendSenderCode> {
  constructor(
    private readonly logins: SenderLogins,
    private readonly allowed: AllowedSenders,
    private readonly secrets: Secrets,
    private readonly codes: CodeMailer,
  ) {}

  async execute({ input }: SendSenderCode): Promise<ChallengeAnswer> {
    const { email, turnstileToken, language, caller } = input;
    this.allowed.check(email);
    const code = await this.codes.send({
      email,
      turnstileToken,
      language,
      purpose: 'send',
      ip: caller.ip,
    });
    await this.logins.start(code.challengeId, caller, {
      type: 'recordCode',
      now: now(),
      emailHmac: this.secrets.emailHmac(code.challengeId, email),
      ...code,
    });
    return { challenge_id: code.challengeId };
  }
}
