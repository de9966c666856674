import { sealAnswer, type SealAnswer } from '@freesign/evidence';
import { Body, Controller, Param, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Operation } from '../../platform/http/operation.ts';
import { EnvelopePath, NeedsSession } from '../envelopes/index.ts';
import { CARRIED_TURN_ERRORS } from '../requests/index.ts';
import { SealDocument, type SealDetails } from './seal.command.ts';
import { SealBody } from './sealing.dto.ts';

const SEAL_ERRORS = [
  'signer_email_mismatch',
  'signer_not_signed',
  'already_sealed_with_different_byterange',
  'already_finalized',
  'envelope_expired',
  ...CARRIED_TURN_ERRORS,
  'tsa_failed',
  'ca_unavailable',
];

function detailsOf(path: EnvelopePath, body: SealBody): Omit<SealDetails, 'variant' | 'origin'> {
  return {
    envelopeId: path.envelope_id,
    signerId: body.signer_id,
    email: body.signer_email,
    byteRangeSha256: body.byterange_sha256,
    clientEvidence: body.evidence_json,
  };
}

@Controller()
export class SealingController {
  constructor(private readonly commands: CommandBus) {}

  @Post('api/envelopes/:envelope_id/seal')
  @Operation({
    summary:
      "Sign a ByteRange digest under a fresh certificate in the signer's name. " +
      'A repeat gets the same CMS',
    answer: sealAnswer,
    errors: SEAL_ERRORS,
  })
  @NeedsSession('seal')
  seal(
    @Param() path: EnvelopePath,
    @Body() body: SealBody,
    @CurrentCaller() origin: Caller,
  ): Promise<SealAnswer> {
    return this.commands.execute(
      new SealDocument({ ...detailsOf(path, body), variant: 'signer', origin }),
    );
  }

  @Post('api/envelopes/:envelope_id/platform-seal')
  @Operation({
    summary: "The same for a second variant of the file, under the organization's certificate",
    answer: sealAnswer,
    errors: [...SEAL_ERRORS, 'variant_disabled'],
  })
  @NeedsSession('platform-seal')
  platformSeal(
    @Param() path: EnvelopePath,
    @Body() body: SealBody,
    @CurrentCaller() origin: Caller,
  ): Promise<SealAnswer> {
    return this.commands.execute(
      new SealDocument({ ...detailsOf(path, body), variant: 'freesign_verified_seal', origin }),
    );
  }
}
