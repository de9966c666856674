import type { EnrolmentOptionsAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { newId } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { EnrolmentChallenges } from './enrolment-challenges.ts';
import { Passkeys } from './passkeys.ts';
import { RelyingParty } from './relying-party.ts';

/** A new challenge, and the options for the browser's navigator.credentials.create(). */
export class GetEnrolmentOptions extends Query<EnrolmentOptionsAnswer> {
  constructor(
    readonly envelopeId: string,
    readonly email: string,
  ) {
    super();
  }
}

@QueryHandler(GetEnrolmentOptions)
export class GetEnrolmentOptionsHandler implements IQueryHandler<GetEnrolmentOptions> {
  constructor(
    private readonly challenges: EnrolmentChallenges,
    private readonly passkeys: Passkeys,
    private readonly relyingParty: RelyingParty,
    private readonly secrets: Secrets,
  ) {}

  async execute({ envelopeId, email }: GetEnrolmentOptions): Promise<EnrolmentOptionsAnswer> {
    const challengeId = newId('chl');
    const { challenge } = await this.challenges.derive(envelopeId, email, challengeId);
    const user = { email, idHex: this.secrets.emailHmac('passkey-user', email) };
    const enrolled = await this.passkeys.of(email);
    const options = await this.relyingParty.registrationOptions(user, challenge, enrolled);
    return { challenge_id: challengeId, options: { ...options } };
  }
}
