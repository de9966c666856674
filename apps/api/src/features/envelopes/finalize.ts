import { verifyJson } from '@freesign/crypto';
import {
  existing,
  mayFinalize,
  signerWhoSigned,
  type Envelope,
  type SignedSigner,
} from '@freesign/domain';
import type { FinalAnswer, Receipt } from '@freesign/evidence';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { ApiCommand } from '../../platform/http/api-command.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Turns } from '../requests/turns.ts';
import type { SealSecret } from '../sealing/seal.ts';
import type { FinalizeBody } from './bodies.ts';
import { Envelopes } from './envelopes.ts';
import { ReceiptIssuer } from './receipt-issuer.ts';

/** The encrypted part of `envelope.finalized`. */
export interface FinalSecret {
  receipt: Receipt;
}

export class Finalize extends ApiCommand<FinalizeBody, FinalAnswer> {}

@CommandHandler(Finalize)
export class FinalizeHandler implements ICommandHandler<Finalize> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly issuer: ReceiptIssuer,
    private readonly turns: Turns,
  ) {}

  async execute({ call: { parameters, body, caller } }: Finalize): Promise<FinalAnswer> {
    const { state } = await this.envelopes.execute(
      parameters.envelope_id,
      caller,
      async (loaded, head) => {
        const envelope = existing(loaded);
        const signer = mayFinalize(envelope, body.signer_id);
        const at = now();
        const secret: FinalSecret = {
          receipt: this.finalReceipt(envelope, signer, body.final_pdf_sha256, at),
        };
        return {
          type: 'finalize',
          now: at,
          signerId: signer.id,
          payload: body.final_payload,
          finalPdfSha256: body.final_pdf_sha256,
          chainHead: head.hash,
          signature: body.final_signature_base64url,
          isSignatureValid: await verifyJson(
            signer.signature.public_key_jwk,
            body.final_payload,
            body.final_signature_base64url,
          ),
          encrypted: this.secrets.encrypt(envelope.id, secret),
        };
      },
    );
    // The envelope is final whatever happens here, and a job repeats this step.
    await this.turns.record(existing(state)).catch(() => undefined);
    return this.issuer.finalAnswer(state);
  }

  private finalReceipt(
    envelope: Envelope,
    last: SignedSigner,
    finalSha256: string,
    at: string,
  ): Receipt {
    const signers = envelope.signers
      .filter(({ seals }) => seals.length)
      .map(signerWhoSigned)
      .map((signer) => ({
        name: signer.signature.canonical_payload.signer_name,
        // The address is optional when signing, but needed for the seal.
        email: this.secrets.decrypt<SealSecret>(envelope.id, signer.seals[0]!.encrypted).email,
        signedAt: signer.signature.at,
      }));
    const { verification_code, document } = last.signature;
    return this.issuer.issue({
      envelopeId: envelope.id,
      verificationCode: verification_code,
      title: this.issuer.secretOf(envelope, last).title ?? null,
      documentSha256: envelope.documentSha256,
      finalSha256,
      sender: { name: signers[0]!.name, email: signers[0]!.email },
      signers,
      sizeBytes: document.size_bytes,
      pageCount: document.page_count,
      fieldTypes: document.field_types ?? [],
      at,
    });
  }
}
