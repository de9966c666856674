import { existing, refuse, secondsAfter, signerWhoSigned } from '@freesign/domain';
import type {
  EnrolledAnswer,
  EnrolmentOptionsAnswer,
  PasskeyOptionsAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { RegistrationResponseJSON } from '@simplewebauthn/server';
import { Envelopes } from '../envelopes/envelopes.ts';
import { newId, now } from '../../platform/events/ids.ts';
import { ApiCommand } from '../../platform/http/api-command.ts';
import type { Call } from '../../platform/http/operation.ts';
import * as is from '../../platform/http/validation.ts';
import { Member } from '../../platform/http/validation.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Passkeys } from './passkeys.ts';

/** Whoever uses the same browser later must not be able to add a passkey in the signer's name. */
const ENROLMENT_SECONDS = 1800;

export class AddressBody {
  @Member(is.email) signer_email!: string;
}

export class EnrolBody {
  @Member(is.email) signer_email!: string;
  @Member(is.id('chl'), { code: 'webauthn_challenge_invalid' }) challenge_id!: string;
  @Member(is.object, { code: 'webauthn_registration_failed' })
  credential!: RegistrationResponseJSON;
}

/** The challenge follows from its id and the signer, so no process has to remember it. */
@Injectable()
export class Enrolments {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly passkeys: Passkeys,
  ) {}

  async options(call: Call<AddressBody>): Promise<EnrolmentOptionsAnswer> {
    const challenge_id = newId('chl');
    return {
      challenge_id,
      options: {
        ...(await this.passkeys.enrolmentOptions(
          call.body.signer_email,
          await this.challenge(call, challenge_id),
        )),
      },
    };
  }

  challenge(
    { parameters: { envelope_id: id }, body }: Call<AddressBody>,
    challengeId: string,
  ): Promise<string> {
    return this.envelopes.inspect(id, (state) => {
      const signer = signerWhoSigned(
        existing(state).signers.find(
          ({ emailHmac }) => emailHmac === this.secrets.emailHmac(id, body.signer_email),
        ),
      );
      if (now() > secondsAfter(signer.signature.at, ENROLMENT_SECONDS))
        refuse(
          'webauthn_challenge_expired',
          'A passkey can be added only within half an hour of signing.',
        );
      return Buffer.from(
        this.secrets.hmac('token', 'enrolment', signer.id, challengeId),
        'hex',
      ).toString('base64url');
    });
  }
}

export class EnrolPasskey extends ApiCommand<EnrolBody, EnrolledAnswer> {}

@CommandHandler(EnrolPasskey)
export class EnrolPasskeyHandler implements ICommandHandler<EnrolPasskey> {
  constructor(
    private readonly enrolments: Enrolments,
    private readonly passkeys: Passkeys,
  ) {}

  async execute({ call }: EnrolPasskey): Promise<EnrolledAnswer> {
    const { body, parameters, caller } = call;
    await this.passkeys.enrol(
      body.signer_email,
      body.credential,
      await this.enrolments.challenge(call, body.challenge_id),
      parameters.envelope_id,
      caller,
    );
    return { enrolled: true };
  }
}

export class AddSigner extends ApiCommand<AddressBody, PasskeyOptionsAnswer> {}

@CommandHandler(AddSigner)
export class AddSignerHandler implements ICommandHandler<AddSigner> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly passkeys: Passkeys,
  ) {}

  async execute({ call: { parameters, body, caller } }: AddSigner): Promise<PasskeyOptionsAnswer> {
    const emailHmac = this.secrets.emailHmac(parameters.envelope_id, body.signer_email);
    const { state } = await this.envelopes.execute(parameters.envelope_id, caller, () => ({
      type: 'addSigner',
      now: now(),
      newSignerId: newId('sig'),
      emailHmac,
    }));
    const known = await this.passkeys.of(body.signer_email);
    return {
      signer_id: existing(state).signers.find((signer) => signer.emailHmac === emailHmac)!.id,
      email_hmac: emailHmac,
      has_passkey: known.length > 0,
      allow_credentials: known.map(({ credential_id: id, transports }) => ({
        type: 'public-key',
        id,
        transports,
      })),
      rp_id: this.passkeys.rpId,
    };
  }
}
