import {
  holdAnswer,
  partAnswer,
  personalTokenAnswer,
  recipientAnswer,
  uploadAnswer,
  type HoldAnswer,
  type PartAnswer,
  type PersonalTokenAnswer,
  type RecipientAnswer,
  type UploadAnswer,
} from '@freesign/evidence';
import { Body, Controller, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Operation } from '../../platform/http/operation.ts';
import { EnvelopePath, NeedsSession } from '../envelopes/index.ts';
import { BEGIN_ERRORS, BeginUploadBody, KEEP_ERRORS } from '../uploads/index.ts';
import { BeginPartUpload } from './begin-part-upload.command.ts';
import { GetPersonalToken } from './get-personal-token.query.ts';
import { HoldTurn } from './hold-turn.command.ts';
import { CARRIED_TURN_ERRORS } from './invited-envelopes.ts';
import { CONFIRM_ERRORS, DISPUTE_ERRORS, JudgeAsSigner } from './judge-file.commands.ts';
import { PartBody } from './links.dto.ts';
import { PROOF_ERRORS } from './proven-recipients.ts';
import { ConfirmBody, DisputeBody, ReasonBody } from './requests.dto.ts';
import { StorePart } from './store-part.command.ts';

const STEP_ERRORS = [...PROOF_ERRORS, ...CARRIED_TURN_ERRORS, 'request_not_carried'];

/** What a recipient can do in a request once an envelope has proved their address. */
@Controller()
export class TurnsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('api/envelopes/:envelope_id/hold')
  @Operation({
    summary: "Take or renew the hold on a carried request's turn, and learn the newest version",
    answer: holdAnswer,
    errors: STEP_ERRORS,
  })
  @NeedsSession('hold')
  hold(@Param() path: EnvelopePath): Promise<HoldAnswer> {
    return this.commands.execute(new HoldTurn(path.envelope_id));
  }

  @Post('api/envelopes/:envelope_id/uploads')
  @Operation({
    summary: 'Begin the upload of what the signer appended, encrypted with age',
    answer: uploadAnswer,
    errors: [...STEP_ERRORS, ...BEGIN_ERRORS],
  })
  @NeedsSession('upload')
  upload(@Param() path: EnvelopePath, @Body() { size }: BeginUploadBody): Promise<UploadAnswer> {
    return this.commands.execute(new BeginPartUpload(path.envelope_id, size));
  }

  @Post('api/envelopes/:envelope_id/part')
  @Operation({
    summary: "Hand in that upload as the turn's part, after the seal and before finalizing",
    answer: partAnswer,
    errors: [...STEP_ERRORS, ...KEEP_ERRORS, 'envelope_not_sealed'],
  })
  @NeedsSession('part')
  part(
    @Param() path: EnvelopePath,
    @Body() body: PartBody,
    @CurrentCaller() origin: Caller,
  ): Promise<PartAnswer> {
    const { upload_id: uploadId, final_pdf_sha256: finalSha256 } = body;
    return this.commands.execute(
      new StorePart({ envelopeId: path.envelope_id, uploadId, finalSha256, origin }),
    );
  }

  @Post('api/envelopes/:envelope_id/decline')
  @Operation({
    summary: 'Decline to sign, which ends the request',
    answer: recipientAnswer,
    errors: [...PROOF_ERRORS, 'request_closed', 'not_your_turn', 'already_signed'],
  })
  @NeedsSession('decline')
  decline(
    @Param() { envelope_id: envelopeId }: EnvelopePath,
    @Body() { reason }: ReasonBody,
    @CurrentCaller() origin: Caller,
  ): Promise<RecipientAnswer> {
    return this.commands.execute(
      new JudgeAsSigner({ envelopeId, origin }, { type: 'decline', reason }),
    );
  }

  @Post('api/envelopes/:envelope_id/confirm')
  @Operation({
    summary:
      'Vouch for the finished file, which makes the request final. ' +
      "The last signer's word adds nothing",
    answer: recipientAnswer,
    errors: [...PROOF_ERRORS, ...CONFIRM_ERRORS],
  })
  @NeedsSession('confirm')
  confirm(
    @Param() { envelope_id: envelopeId }: EnvelopePath,
    @Body() { final_pdf_sha256: finalSha256 }: ConfirmBody,
    @CurrentCaller() origin: Caller,
  ): Promise<RecipientAnswer> {
    return this.commands.execute(
      new JudgeAsSigner({ envelopeId, origin }, { type: 'confirm', finalSha256 }),
    );
  }

  @Post('api/envelopes/:envelope_id/dispute')
  @Operation({
    summary: 'Say that the file is wrong from one turn on. The sender is told',
    answer: recipientAnswer,
    errors: [...PROOF_ERRORS, ...DISPUTE_ERRORS],
  })
  @NeedsSession('dispute')
  dispute(
    @Param() { envelope_id: envelopeId }: EnvelopePath,
    @Body() { position, reason }: DisputeBody,
    @CurrentCaller() origin: Caller,
  ): Promise<RecipientAnswer> {
    return this.commands.execute(
      new JudgeAsSigner({ envelopeId, origin }, { type: 'dispute', position, reason }),
    );
  }

  @Post('api/envelopes/:envelope_id/personal-token')
  @Operation({
    summary: "The recipient's own token, which opens the bundle of what they signed",
    answer: personalTokenAnswer,
    errors: PROOF_ERRORS,
  })
  @NeedsSession('personal-token')
  personalToken(@Param() path: EnvelopePath): Promise<PersonalTokenAnswer> {
    return this.queries.execute(new GetPersonalToken(path.envelope_id));
  }
}
