import { requestAnswer, type RequestAnswer } from '@freesign/evidence';
import { Body, Controller, Param, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Operation } from '../../platform/http/operation.ts';
import { CurrentSender, NeedsSender, type Sender } from '../senders/index.ts';
import { DeleteFiles } from './delete-files.command.ts';
import { CONFIRM_ERRORS, DISPUTE_ERRORS, JudgeAsSender } from './judge-file.commands.ts';
import { ReplaceLink } from './replace-link.command.ts';
import { ConfirmBody, DisputeBody, RequestPath } from './requests.dto.ts';

/**
 * What a sender can do about a request's file: who gets at it, whether it is right, and its end.
 */
@Controller()
export class RequestFilesController {
  constructor(private readonly commands: CommandBus) {}

  @Post('api/requests/:request_id/replace-link')
  @Operation({
    summary: 'End the link of a carried request, and make a new one',
    answer: requestAnswer,
    errors: ['request_not_found', 'request_not_carried'],
  })
  @NeedsSender()
  replaceLink(
    @Param() { request_id: requestId }: RequestPath,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<RequestAnswer> {
    return this.commands.execute(new ReplaceLink({ requestId, sender, origin }));
  }

  @Post('api/requests/:request_id/delete-files')
  @Operation({
    summary: 'Delete the encrypted parts of a request that has ended',
    answer: requestAnswer,
    errors: ['request_not_found', 'request_not_carried', 'request_open'],
  })
  @NeedsSender()
  deleteFiles(
    @Param() { request_id: requestId }: RequestPath,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<RequestAnswer> {
    return this.commands.execute(new DeleteFiles({ requestId, sender, origin }));
  }

  @Post('api/requests/:request_id/confirm')
  @Operation({
    summary: 'Vouch for the finished file, which makes the request final',
    answer: requestAnswer,
    errors: ['request_not_found', ...CONFIRM_ERRORS],
  })
  @NeedsSender()
  confirm(
    @Param() { request_id: requestId }: RequestPath,
    @Body() { final_pdf_sha256: finalSha256 }: ConfirmBody,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<RequestAnswer> {
    return this.commands.execute(
      new JudgeAsSender({ requestId, sender, origin }, { type: 'confirm', finalSha256 }),
    );
  }

  @Post('api/requests/:request_id/dispute')
  @Operation({
    summary: 'Say that the file is wrong from one turn on',
    answer: requestAnswer,
    errors: ['request_not_found', ...DISPUTE_ERRORS],
  })
  @NeedsSender()
  dispute(
    @Param() { request_id: requestId }: RequestPath,
    @Body() { position, reason }: DisputeBody,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<RequestAnswer> {
    return this.commands.execute(
      new JudgeAsSender({ requestId, sender, origin }, { type: 'dispute', position, reason }),
    );
  }
}
