import { existing, signerById, wrongCode, type Origin } from '@freesign/domain';
import type { CodeVerifiedAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { CodeMailer } from '../../platform/mail/code-mailer.ts';
import { Envelopes } from './envelopes.ts';

interface Guess {
  envelopeId: string;
  signerId: string;
  email: string;
  code: string;
  origin: Origin;
}

export class VerifyCode extends Command<CodeVerifiedAnswer> {
  constructor(readonly details: Guess) {
    super();
  }
}

@CommandHandler(VerifyCode)
export class VerifyCodeHandler implements ICommandHandler<VerifyCode> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly codes: CodeMailer,
  ) {}

  async execute({ details }: VerifyCode): Promise<CodeVerifiedAnswer> {
    const { envelopeId, signerId, email, code, origin } = details;
    const emailHmac = this.secrets.emailHmac(envelopeId, email);
    const { state } = await this.envelopes.execute(envelopeId, origin, (envelope) => {
      const signer = envelope?.signers.find(({ id }) => id === signerId);
      const codeHmac = this.codes.hmac(signer?.challenge?.id ?? '', code);
      return { type: 'guessCode', now: now(), signerId, emailHmac, codeHmac };
    });
    const { challenge } = signerById(existing(state), signerId);
    if (!challenge) throw new Error('A guess was judged without a challenge.');
    // A wrong guess is an event too, so it is refused only now that it has been counted.
    if (!challenge.verifiedAt) return wrongCode(challenge);
    return {
      signer_id: signerId,
      email_hmac: emailHmac,
      otp_challenge_id: challenge.id,
      otp_verified_at: challenge.verifiedAt,
    };
  }
}
