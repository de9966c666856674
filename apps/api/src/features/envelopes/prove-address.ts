import { admit, existing, signerById, wrongCode } from '@freesign/domain';
import type { CodeSentAnswer, CodeVerifiedAnswer } from '@freesign/evidence';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { ApiCommand } from '../../platform/http/api-command.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { CodeMailer } from '../../platform/mail/code-mailer.ts';
import type { SendCodeBody, VerifyCodeBody } from './bodies.ts';
import { Envelopes } from './envelopes.ts';

export class SendCode extends ApiCommand<SendCodeBody, CodeSentAnswer> {}

@CommandHandler(SendCode)
export class SendCodeHandler implements ICommandHandler<SendCode> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly codes: CodeMailer,
  ) {}

  async execute({ call: { parameters, body, caller } }: SendCode): Promise<CodeSentAnswer> {
    const id = parameters.envelope_id;
    const emailHmac = this.secrets.emailHmac(id, body.email);
    await this.envelopes.inspect(id, (state) => admit(existing(state), emailHmac, now()));
    // The mail goes first: if it fails, nothing is recorded and an earlier code stays good.
    const code = await this.codes.send(body, 'sign', caller);
    const { state, events } = await this.envelopes.execute(id, caller, () => ({
      type: 'recordCode',
      now: now(),
      newSignerId: newId('sig'),
      emailHmac,
      ...code,
    }));
    const signer = signerById(existing(state), events[0]!.signerId!);
    return {
      signer_id: signer.id,
      otp_challenge_id: code.challengeId,
      email_hmac: emailHmac,
      expires_at: signer.challenge!.expiresAt,
    };
  }
}

export class VerifyCode extends ApiCommand<VerifyCodeBody, CodeVerifiedAnswer> {}

@CommandHandler(VerifyCode)
export class VerifyCodeHandler implements ICommandHandler<VerifyCode> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly codes: CodeMailer,
  ) {}

  async execute({ call: { parameters, body, caller } }: VerifyCode): Promise<CodeVerifiedAnswer> {
    const emailHmac = this.secrets.emailHmac(parameters.envelope_id, body.email);
    const { state } = await this.envelopes.execute(parameters.envelope_id, caller, (envelope) => {
      const challengeId =
        envelope?.signers.find(({ id }) => id === body.signer_id)?.challenge?.id ?? '';
      return {
        type: 'guessCode',
        now: now(),
        signerId: body.signer_id,
        emailHmac,
        codeHmac: this.codes.hmac(challengeId, body.otp_code),
      };
    });
    const challenge = signerById(existing(state), body.signer_id).challenge!;
    const verifiedAt = challenge.verifiedAt ?? wrongCode(challenge);
    return {
      signer_id: body.signer_id,
      email_hmac: emailHmac,
      otp_challenge_id: challenge.id,
      otp_verified_at: verifiedAt,
    };
  }
}
