import { carriageOf, refuse, type Origin } from '@freesign/domain';
import type { PartAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Uploads } from '../uploads/index.ts';
import { attemptOf } from './invited-envelopes.ts';
import { ProvenRecipients } from './proven-recipients.ts';
import { Requests } from './requests.ts';
import { Turns } from './turns.ts';

/** Hands a signer's upload to the request, as the part that ends the file with this hash. */
export class StorePart extends Command<PartAnswer> {
  constructor(
    readonly input: { envelopeId: string; uploadId: string; finalSha256: string; origin: Origin },
  ) {
    super();
  }
}

@CommandHandler(StorePart)
export class StorePartHandler implements ICommandHandler<StorePart> {
  constructor(
    private readonly proven: ProvenRecipients,
    private readonly requests: Requests,
    private readonly turns: Turns,
    private readonly uploads: Uploads,
  ) {}

  async execute({ input }: StorePart): Promise<PartAnswer> {
    const { envelopeId, uploadId, finalSha256, origin } = input;
    const { envelope, request } = await this.proven.of(envelopeId);
    carriageOf(request);
    const attempt = attemptOf(envelope);
    if (envelope.final) {
      await this.turns.mustCount(envelope);
      refuse('already_signed', 'You have signed this already.');
    }
    if (!envelope.signers.some(({ seals }) => seals.length > 0)) {
      refuse('envelope_not_sealed', 'Seal the signature before handing in the part that holds it.');
    }
    // First, so that nothing is kept for a turn that cannot count.
    await this.turns.mustBeOpen(envelope);
    const { size } = await this.uploads.keep(uploadId, { envelopeId }, request.id);
    await this.requests.execute(request.id, origin, () => ({
      type: 'storePart',
      now: now(),
      ...attempt,
      part: { uploadId, size },
      finalSha256,
    }));
    return { size, final_pdf_sha256: finalSha256 };
  }
}
