import { carriageOf, mustBeOpenTurn } from '@freesign/domain';
import type { UploadAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Uploads } from '../uploads/index.ts';
import { attemptOf } from './invited-envelopes.ts';
import { ProvenRecipients } from './proven-recipients.ts';

/** Begins the upload of what a signer appended. `size` is that of the ciphertext. */
export class BeginPartUpload extends Command<UploadAnswer> {
  constructor(
    readonly envelopeId: string,
    readonly size: number,
  ) {
    super();
  }
}

@CommandHandler(BeginPartUpload)
export class BeginPartUploadHandler implements ICommandHandler<BeginPartUpload> {
  constructor(
    private readonly proven: ProvenRecipients,
    private readonly uploads: Uploads,
  ) {}

  async execute({ envelopeId, size }: BeginPartUpload): Promise<UploadAnswer> {
    const { envelope, request } = await this.proven.of(envelopeId);
    carriageOf(request);
    const { position } = mustBeOpenTurn(request, attemptOf(envelope).turnId, now());
    return this.uploads.beginForSigner({ envelopeId, requestId: request.id, position }, size);
  }
}
