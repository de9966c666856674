import type { Origin } from '@freesign/domain';
import type { EnrolledAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { RegistrationResponseJSON } from '@simplewebauthn/server';
import { EnrolmentChallenges } from './enrolment-challenges.ts';
import { Passkeys } from './passkeys.ts';
import { RelyingParty } from './relying-party.ts';

/** Adds a passkey for an address that has just signed an envelope. */
export class EnrolPasskey extends Command<EnrolledAnswer> {
  constructor(
    readonly details: {
      envelopeId: string;
      email: string;
      challengeId: string;
      credential: RegistrationResponseJSON;
      origin: Origin;
    },
  ) {
    super();
  }
}

@CommandHandler(EnrolPasskey)
export class EnrolPasskeyHandler implements ICommandHandler<EnrolPasskey> {
  constructor(
    private readonly challenges: EnrolmentChallenges,
    private readonly relyingParty: RelyingParty,
    private readonly passkeys: Passkeys,
  ) {}

  async execute({ details }: EnrolPasskey): Promise<EnrolledAnswer> {
    const { envelopeId, email, challengeId, credential, origin } = details;
    const { challenge, signedWith } = await this.challenges.derive(envelopeId, email, challengeId);
    const passkey = await this.relyingParty.verifyRegistration(credential, challenge);
    await this.passkeys.enrol(email, passkey, { envelopeId, signedWith }, origin);
    return { enrolled: true };
  }
}
