import { admit, existing, secondsAfter } from '@freesign/domain';
import type { CodeSentAnswer } from '@freesign/evidence';
import type { Language } from '@freesign/messages';
import { Command, CommandHandler, QueryBus, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import type { Caller } from '../../platform/http/caller.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { CodeMailer, type CodeOrder } from '../../platform/mail/code-mailer.ts';
import { Turnstile } from '../../platform/mail/turnstile.ts';
import { EnsureCanSeal } from './ensure-can-seal.query.ts';
import { Envelopes } from './envelopes.ts';
import { GetInviter } from './get-inviter.query.ts';
import { GetKeyOwner } from './get-key-owner.query.ts';

interface CodeWish {
  envelopeId: string;
  email: string;
  turnstileToken?: string;
  bearer?: string;
  language?: Language;
  caller: Caller;
}

export class SendCode extends Command<CodeSentAnswer> {
  constructor(readonly details: CodeWish) {
    super();
  }
}

@CommandHandler(SendCode)
export class SendCodeHandler implements ICommandHandler<SendCode> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly codes: CodeMailer,
    private readonly turnstile: Turnstile,
    private readonly queries: QueryBus,
  ) {}

  async execute({ details }: SendCode): Promise<CodeSentAnswer> {
    const { envelopeId, email, turnstileToken, language, caller } = details;
    const emailHmac = this.secrets.emailHmac(envelopeId, email);
    const invitation = await this.envelopes.inspect(envelopeId, (state) => {
      admit(existing(state), emailHmac, now());
      return state?.invitation;
    });
    const inviter =
      invitation && (await this.queries.execute(new GetInviter(invitation.request_id)));
    const purpose = invitation?.purpose ?? 'sign';
    if (purpose === 'sign') await this.queries.execute(new EnsureCanSeal(invitation));
    const keyOwner = inviter ? undefined : await this.keyOwnerOf(details);
    // The mail goes first: if it fails, nothing is recorded and an earlier code stays good.
    const order: CodeOrder = {
      email,
      turnstileToken,
      purpose,
      inviter,
      keyOwner,
      language,
      ip: caller.ip,
    };
    const code = await this.codes.send(order);
    const { events } = await this.envelopes.execute(envelopeId, caller, () => ({
      type: 'recordCode',
      now: now(),
      newSignerId: newId('sig'),
      emailHmac,
      ...code,
    }));
    const [sent] = events;
    if (!sent?.signerId) throw new Error('Recording a code added no event.');
    return {
      signer_id: sent.signerId,
      otp_challenge_id: code.challengeId,
      email_hmac: emailHmac,
      expires_at: secondsAfter(sent.at, code.lifeSeconds),
    };
  }

  /** A key is looked at only where it would pass in Turnstile's place. */
  private async keyOwnerOf({ bearer, turnstileToken }: CodeWish): Promise<string | undefined> {
    if (!this.turnstile.siteKey || turnstileToken || !bearer) return undefined;
    return this.queries.execute(new GetKeyOwner(bearer));
  }
}
