import { codeMovedAnswer, type CodeMovedAnswer } from '@freesign/evidence';
import { Body, Controller, Param, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { IsOptional, IsString, MaxLength } from 'class-validator';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Operation } from '../../platform/http/operation.ts';
import { IsId } from '../../platform/http/validators.ts';
import { EnvelopePath, NeedsSession } from '../envelopes/index.ts';
import { MoveCode } from './move-code.command.ts';

class MoveCodeBody {
  @IsOptional()
  @IsId('env')
  from_envelope_id?: string;

  @IsOptional()
  @IsString()
  @MaxLength(2048)
  sender_token?: string;
}

@Controller('api/envelopes')
export class MovedCodesController {
  constructor(private readonly commands: CommandBus) {}

  @Post(':envelope_id/otp/move')
  @Operation({
    summary:
      'Use a code that was entered under this session key: in an earlier envelope of the same ' +
      'request, or as a sender in the last 15 minutes',
    answer: codeMovedAnswer,
    errors: [
      'invalid_otp_source',
      'otp_not_movable',
      'not_the_invited_address',
      'signer_already_signed',
      'envelope_expired',
      'already_finalized',
      'unauthorized',
      'sender_not_allowed',
    ],
  })
  @NeedsSession('otp.verify')
  move(
    @Param() path: EnvelopePath,
    @Body() body: MoveCodeBody,
    @CurrentCaller() origin: Caller,
  ): Promise<CodeMovedAnswer> {
    const command = new MoveCode({
      envelopeId: path.envelope_id,
      fromEnvelopeId: body.from_envelope_id,
      senderToken: body.sender_token,
      origin,
    });
    return this.commands.execute(command);
  }
}
