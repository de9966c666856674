import * as answers from '@freesign/evidence';
import { Controller } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ENVELOPE_ID } from '../envelopes/envelopes.ts';
import { Called, Operation, type Call } from '../../platform/http/operation.ts';
import { AddressBody, AddSigner, EnrolBody, Enrolments, EnrolPasskey } from './passkey-commands.ts';

const ENROLLING = {
  parameters: ENVELOPE_ID,
  session: 'webauthn.register',
  errors: ['signer_not_signed', 'webauthn_challenge_expired', 'too_many_passkeys'],
} as const;

@Controller()
export class PasskeysController {
  constructor(
    private readonly commands: CommandBus,
    private readonly enrolments: Enrolments,
  ) {}

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/webauthn/register/options',
    summary: 'Begin to enrol a passkey, after a signature',
    ...ENROLLING,
    body: AddressBody,
    answer: answers.enrolmentOptionsAnswer,
  })
  enrolmentOptions(@Called() call: Call<AddressBody>): Promise<answers.EnrolmentOptionsAnswer> {
    return this.enrolments.options(call);
  }

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/webauthn/register/verify',
    summary:
      'Enrol the passkey. `credential` is the JSON of what navigator.credentials.create() returned',
    ...ENROLLING,
    body: EnrolBody,
    answer: answers.enrolledAnswer,
  })
  enrol(@Called() call: Call<EnrolBody>): Promise<answers.EnrolledAnswer> {
    return this.commands.execute(new EnrolPasskey(call));
  }

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/webauthn/auth/options',
    summary:
      "Add the signer, and list the address's passkeys. The challenge to sign is the payload's hash",
    parameters: ENVELOPE_ID,
    session: 'webauthn.authenticate',
    limit: { name: 'passkey-options', hits: 60, seconds: 900 },
    body: AddressBody,
    answer: answers.passkeyOptionsAnswer,
    errors: [
      'envelope_expired',
      'already_finalized',
      'signer_already_signed',
      'too_many_signers',
      'not_the_invited_address',
    ],
  })
  options(@Called() call: Call<AddressBody>): Promise<answers.PasskeyOptionsAnswer> {
    return this.commands.execute(new AddSigner(call));
  }
}
