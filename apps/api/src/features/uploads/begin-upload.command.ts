import type { UploadAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Sender } from '../senders/index.ts';
import { Uploads } from './uploads.ts';

/** A sender is about to upload a prepared file of `size` encrypted bytes. */
export class BeginUpload extends Command<UploadAnswer> {
  constructor(
    readonly sender: Sender,
    readonly size: number,
    readonly ip: string,
  ) {
    super();
  }
}

@CommandHandler(BeginUpload)
export class BeginUploadHandler implements ICommandHandler<BeginUpload> {
  constructor(private readonly uploads: Uploads) {}

  execute({ sender, size, ip }: BeginUpload): Promise<UploadAnswer> {
    return this.uploads.beginForSender(sender, size, ip);
  }
}
