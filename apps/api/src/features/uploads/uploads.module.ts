import { Module } from '@nestjs/common';
import { SendersModule } from '../senders/index.ts';
import { BeginUploadHandler } from './begin-upload.command.ts';
import { Carrying } from './carrying.ts';
import { PartReader } from './part-reader.ts';
import { StorePieceHandler } from './store-piece.command.ts';
import { SweepJob } from './sweep.job.ts';
import { UploadIndex } from './upload-index.ts';
import { UploadsController } from './uploads.controller.ts';
import { Uploads } from './uploads.ts';

const COMMANDS = [BeginUploadHandler, StorePieceHandler];

/** Takes, keeps and hands out the encrypted parts of carried requests. */
@Module({
  imports: [SendersModule],
  controllers: [UploadsController],
  providers: [Carrying, UploadIndex, PartReader, SweepJob, Uploads, ...COMMANDS],
  exports: [Carrying, Uploads],
})
export class UploadsModule {}
