import type { P256Jwk } from '@freesign/crypto';
import { wrongCode, type Origin } from '@freesign/domain';
import type { LoginAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { CodeMailer } from '../../platform/mail/code-mailer.ts';
import { SenderLogins } from './sender-logins.ts';
import { Senders } from './senders.ts';

interface Guess {
  challengeId: string;
  email: string;
  code: string;
  sessionKey?: P256Jwk;
  remember?: boolean;
  origin: Origin;
}

/** Exchanges a mailed code for a sender's token. */
export class VerifySenderCode extends Command<LoginAnswer> {
  constructor(readonly input: Guess) {
    super();
  }
}

@CommandHandler(VerifySenderCode)
export class VerifySenderCodeHandler implements ICommandHandler<VerifySenderCode> {
  constructor(
    private readonly logins: SenderLogins,
    private readonly senders: Senders,
    private readonly secrets: Secrets,
    private readonly codes: CodeMailer,
  ) {}

  async execute({ input }: VerifySenderCode): Promise<LoginAnswer> {
    const { challengeId, email, code, sessionKey, remember, origin } = input;
    const { state: login, events } = await this.logins.execute(challengeId, origin, () => ({
      type: 'guessCode',
      now: now(),
      emailHmac: this.secrets.emailHmac(challengeId, email),
      codeHmac: this.codes.hmac(challengeId, code),
    }));
    if (!login) throw new Error(`A guess was taken for ${challengeId}, which has no code.`);
    // A wrong guess is refused only now that it is recorded, so that it counts towards the lock.
    if (events.some(({ type }) => type === 'sender.code_failed')) return wrongCode(login);
    const { verifiedAt } = login;
    if (!verifiedAt) throw new Error(`The right code for ${challengeId} was not recorded.`);
    return this.senders.tokenFor({ email, challengeId, verifiedAt, sessionKey, remember });
  }
}
