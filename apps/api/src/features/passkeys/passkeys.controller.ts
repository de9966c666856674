import {
  enrolledAnswer,
  enrolmentOptionsAnswer,
  passkeyOptionsAnswer,
  type EnrolledAnswer,
  type EnrolmentOptionsAnswer,
  type PasskeyOptionsAnswer,
} from '@freesign/evidence';
import { Body, Controller, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { EnvelopePath, NeedsSession, SEAL_READINESS_ERRORS } from '../envelopes/index.ts';
import { AddSigner } from './add-signer.command.ts';
import { EnrolPasskey } from './enrol-passkey.command.ts';
import { GetEnrolmentOptions } from './get-enrolment-options.query.ts';
import { AddressBody, EnrolBody } from './passkeys.dto.ts';

const ENROLMENT_ERRORS = ['signer_not_signed', 'webauthn_challenge_expired', 'too_many_passkeys'];

@Controller()
export class PasskeysController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('api/envelopes/:envelope_id/webauthn/register/options')
  @Operation({
    summary: 'Begin to enrol a passkey, after a signature',
    answer: enrolmentOptionsAnswer,
    errors: ENROLMENT_ERRORS,
  })
  @NeedsSession('webauthn.register')
  enrolmentOptions(
    @Param() path: EnvelopePath,
    @Body() body: AddressBody,
  ): Promise<EnrolmentOptionsAnswer> {
    return this.queries.execute(new GetEnrolmentOptions(path.envelope_id, body.signer_email));
  }

  @Post('api/envelopes/:envelope_id/webauthn/register/verify')
  @Operation({
    summary:
      'Enrol the passkey. `credential` is the JSON of what navigator.credentials.create() returned',
    answer: enrolledAnswer,
    errors: [...ENROLMENT_ERRORS, 'webauthn_credential_unknown'],
  })
  @NeedsSession('webauthn.register')
  enrol(
    @Param() path: EnvelopePath,
    @Body() body: EnrolBody,
    @CurrentCaller() origin: Caller,
  ): Promise<EnrolledAnswer> {
    return this.commands.execute(
      new EnrolPasskey({
        envelopeId: path.envelope_id,
        email: body.signer_email,
        challengeId: body.challenge_id,
        credential: body.credential,
        origin,
      }),
    );
  }

  @Post('api/envelopes/:envelope_id/webauthn/auth/options')
  @Operation({
    summary:
      "Add the signer, and list the address's passkeys. " +
      "The challenge to sign is the payload's hash",
    answer: passkeyOptionsAnswer,
    errors: [
      'envelope_expired',
      'already_finalized',
      'signer_already_signed',
      'too_many_signers',
      'not_the_invited_address',
      ...SEAL_READINESS_ERRORS,
    ],
  })
  @NeedsSession('webauthn.authenticate')
  @Limited({ name: 'passkey-options', hits: 60, seconds: 900 })
  options(
    @Param() path: EnvelopePath,
    @Body() body: AddressBody,
    @CurrentCaller() origin: Caller,
  ): Promise<PasskeyOptionsAnswer> {
    return this.commands.execute(
      new AddSigner({ envelopeId: path.envelope_id, email: body.signer_email, origin }),
    );
  }
}
