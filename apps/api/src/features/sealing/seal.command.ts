import {
  existing,
  maySeal,
  signerById,
  type Envelope,
  type Origin,
  type SealVariant,
} from '@freesign/domain';
import type { SealAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { LateAnswers, type Anchoring } from '../anchoring/index.ts';
import { Envelopes, type SealSecret } from '../envelopes/index.ts';
import { CertifiedTurns } from './certified-turns.ts';
import { answerOf, recordOf } from './seal-answer.ts';
import { Sealer, type SealSubject } from './sealer.ts';

export interface SealDetails extends SealSubject {
  envelopeId: string;
  signerId: string;
  origin: Origin;
}

/** Seals one variant of a signer's file. A repeat over the same bytes gets the first answer. */
export class SealDocument extends Command<SealAnswer> {
  constructor(readonly details: SealDetails) {
    super();
  }
}

@CommandHandler(SealDocument)
export class SealDocumentHandler implements ICommandHandler<SealDocument> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly sealer: Sealer,
    private readonly turns: CertifiedTurns,
    private readonly lateAnswers: LateAnswers,
  ) {}

  /** Of racing retries only one appends. The others find its event, and answer with its CMS. */
  async execute({ details }: SealDocument): Promise<SealAnswer> {
    const { envelopeId, signerId, email, variant, byteRangeSha256, origin } = details;
    const emailHmac = this.secrets.emailHmac(envelopeId, email);
    let answer: SealAnswer | undefined;
    let lateAnchor: Anchoring['late'];

    const { state, events } = await this.envelopes.execute(envelopeId, origin, async (loaded) => {
      const intent = { now: now(), signerId, emailHmac, variant, byteRangeSha256 };
      const { signer, isRepeat } = maySeal(existing(loaded), intent);
      if (isRepeat) return undefined;

      const turn = await this.turns.of(existing(loaded), variant);
      const parts = await this.sealer.seal(signer, { ...details, turn });
      const seal = recordOf(parts);
      answer = answerOf(envelopeId, intent.now, seal, parts);
      lateAnchor = parts.lateAnchor;
      const secret: SealSecret = { email, answer };
      return {
        type: 'seal',
        ...intent,
        seal,
        encrypted: this.secrets.encryptCompactly(envelopeId, secret),
      };
    });

    if (answer && events.length > 0) {
      this.lateAnswers.store(envelopeId, lateAnchor);
      return answer;
    }
    return { ...this.storedAnswer(existing(state), signerId, variant), idempotent: true };
  }

  private storedAnswer(envelope: Envelope, signerId: string, variant: SealVariant): SealAnswer {
    const seal = signerById(envelope, signerId).seals.find((each) => each.variant === variant);
    return this.secrets.decrypt<SealSecret>(envelope.id, seal?.encrypted).answer;
  }
}
