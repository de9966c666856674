import { refuse } from '@freesign/domain';
import { pieceAnswer, uploadAnswer, type PieceAnswer, type UploadAnswer } from '@freesign/evidence';
import { Body, Controller, Param, Post, Put, Req } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { Request } from 'express';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { CurrentSender, NeedsSender, type Sender } from '../senders/index.ts';
import { BeginUpload } from './begin-upload.command.ts';
import { BEGIN_ERRORS, STORE_ERRORS } from './refusals.ts';
import { StorePiece } from './store-piece.command.ts';
import { BeginUploadBody, PiecePath } from './uploads.dto.ts';

@Controller()
export class UploadsController {
  constructor(private readonly commands: CommandBus) {}

  @Post('api/uploads')
  @Operation({
    summary: 'Begin the upload of a prepared file that is encrypted with age',
    answer: uploadAnswer,
    errors: BEGIN_ERRORS,
  })
  @Limited(perMinute('uploads', 1200))
  @NeedsSender()
  begin(
    @Body() { size }: BeginUploadBody,
    @CurrentSender() sender: Sender,
    @CurrentCaller() { ip }: Caller,
  ): Promise<UploadAnswer> {
    return this.commands.execute(new BeginUpload(sender, size, ip));
  }

  @Put('api/uploads/:upload_id/pieces/:piece')
  @Operation({
    summary: 'Store one piece of an upload. Pieces count from 0, in any order, and can be repeated',
    takesBytes: true,
    answer: pieceAnswer,
    errors: [
      ...STORE_ERRORS,
      ...['files_full', 'upload_not_found', 'invalid_piece', 'not_encrypted', 'piece_differs'],
      ...['body_too_large', 'pdf_not_accepted', 'unsupported_media_type', 'invalid_json'],
    ],
  })
  storePiece(@Param() path: PiecePath, @Req() request: Request): Promise<PieceAnswer> {
    const bytes: unknown = request.body;
    if (!Buffer.isBuffer(bytes)) refuse('invalid_piece', 'Send the bytes of the piece.');
    return this.commands.execute(new StorePiece(path.upload_id, path.piece, bytes));
  }
}
