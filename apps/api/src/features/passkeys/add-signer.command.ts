import { existing, type Origin } from '@freesign/domain';
import type { PasskeyOptionsAnswer } from '@freesign/evidence';
import { Command, CommandHandler, QueryBus, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { EnsureCanSeal, Envelopes } from '../envelopes/index.ts';
import { Passkeys } from './passkeys.ts';
import { RelyingParty } from './relying-party.ts';

/** Adds a signer to an envelope without mailing a code, and lists the address's passkeys. */
export class AddSigner extends Command<PasskeyOptionsAnswer> {
  constructor(readonly details: { envelopeId: string; email: string; origin: Origin }) {
    super();
  }
}

@CommandHandler(AddSigner)
export class AddSignerHandler implements ICommandHandler<AddSigner> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly passkeys: Passkeys,
    private readonly relyingParty: RelyingParty,
    private readonly queries: QueryBus,
  ) {}

  async execute({ details }: AddSigner): Promise<PasskeyOptionsAnswer> {
    const { envelopeId, email, origin } = details;
    const emailHmac = this.secrets.emailHmac(envelopeId, email);
    const { state } = await this.envelopes.execute(envelopeId, origin, () => ({
      type: 'addSigner',
      now: now(),
      newSignerId: newId('sig'),
      emailHmac,
    }));
    const signer = existing(state).signers.find((each) => each.emailHmac === emailHmac);
    if (!signer) throw new Error(`${envelopeId} lacks the signer who was just added.`);

    const enrolled = await this.passkeys.of(email);
    const { invitation } = existing(state);
    // Whoever has no passkey asks for a code next, which makes the same check.
    if (enrolled.length > 0 && invitation?.purpose !== 'vouch') {
      await this.queries.execute(new EnsureCanSeal(invitation));
    }
    return {
      signer_id: signer.id,
      email_hmac: emailHmac,
      has_passkey: enrolled.length > 0,
      allow_credentials: enrolled.map(({ credential_id, transports }) => ({
        type: 'public-key',
        id: credential_id,
        transports,
      })),
      rp_id: this.relyingParty.id,
    };
  }
}
