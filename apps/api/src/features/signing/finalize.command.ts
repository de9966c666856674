import { verifyJson } from '@freesign/crypto';
import {
  existing,
  mayFinalize,
  type Envelope,
  type Origin,
  type SignedSigner,
} from '@freesign/domain';
import type { FinalAnswer, Receipt } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Log } from '../../platform/observability/log.ts';
import {
  Envelopes,
  ReceiptIssuer,
  signedSigners,
  type FinalSecret,
  type SealSecret,
} from '../envelopes/index.ts';
import { isCarriedTurn, Turns } from '../requests/index.ts';
import { SigningAnswers } from './answers.ts';

interface Finalizing {
  envelopeId: string;
  signerId: string;
  finalPdfSha256: string;
  /** What the device signed, and its signature. */
  payload: Record<string, unknown>;
  signature: string;
  origin: Origin;
}

export class Finalize extends Command<FinalAnswer> {
  constructor(readonly details: Finalizing) {
    super();
  }
}

@CommandHandler(Finalize)
export class FinalizeHandler implements ICommandHandler<Finalize> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly issuer: ReceiptIssuer,
    private readonly answers: SigningAnswers,
    private readonly turns: Turns,
    private readonly log: Log,
  ) {}

  async execute({ details }: Finalize): Promise<FinalAnswer> {
    const { envelopeId, signerId, finalPdfSha256, payload, signature, origin } = details;
    const { state } = await this.envelopes.execute(envelopeId, origin, async (loaded, head) => {
      const envelope = existing(loaded);
      // A repeat must not be told "finalized already" of a turn that never counted.
      if (envelope.final && isCarriedTurn(envelope)) await this.turns.mustCount(envelope);
      const signer = mayFinalize(envelope, signerId);
      if (isCarriedTurn(envelope)) await this.turns.mustBeOpen(envelope, finalPdfSha256);
      const at = now();
      const secret: FinalSecret = {
        receipt: this.receiptFor(envelope, signer, finalPdfSha256, at),
      };
      return {
        type: 'finalize',
        now: at,
        signerId,
        payload,
        finalPdfSha256,
        chainHead: head.hash,
        signature,
        isSignatureValid: await verifyJson(signer.signature.public_key_jwk, payload, signature),
        encrypted: this.secrets.encryptCompactly(envelopeId, secret),
      };
    });
    const envelope = existing(state);
    if (isCarriedTurn(envelope)) await this.turns.mustCount(envelope);
    else await this.tellRequest(envelope);
    return this.answers.finalized(envelope);
  }

  /** The envelope is final whatever happens here, and a job repeats this step. */
  private async tellRequest(envelope: Envelope): Promise<void> {
    try {
      await this.turns.record(envelope);
    } catch (error) {
      this.log.error('A request was not told of a signature. A job will try again.', error);
    }
  }

  private receiptFor(
    envelope: Envelope,
    last: SignedSigner,
    finalSha256: string,
    at: string,
  ): Receipt {
    const lastSecret = this.answers.secretOf(envelope, last);
    const signers = signedSigners(envelope).flatMap(({ id, signature, seals: [seal] }) => {
      if (!seal) return [];
      // The address is optional when signing, but needed for the seal, whose part is much larger.
      const known = id === last.id ? lastSecret.email : undefined;
      const email = known || this.secrets.decrypt<SealSecret>(envelope.id, seal.encrypted).email;
      return { name: signature.canonical_payload.signer_name, email, signedAt: signature.at };
    });
    const [first] = signers;
    if (!first) throw new Error('An envelope without a seal was about to be finalized.');
    const { verification_code, document } = last.signature;
    return this.issuer.issue({
      envelopeId: envelope.id,
      verificationCode: verification_code,
      title: lastSecret.title ?? null,
      documentSha256: envelope.documentSha256,
      finalSha256,
      sender: { name: first.name, email: first.email },
      signers,
      sizeBytes: document.size_bytes,
      pageCount: document.page_count,
      fieldTypes: document.field_types ?? [],
      at,
    });
  }
}
