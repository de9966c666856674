import {
  refuse,
  signerById,
  signerWhoSigned,
  type Envelope,
  type SignedSigner,
} from '@freesign/domain';
import { evidenceOf, verificationUrl, type FinalAnswer, type SignAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Settings } from '../../platform/settings/settings.ts';
import type { SignedSecret } from '../envelopes/index.ts';

/** The answers to signing and finalizing. They follow from the events, so they can be repeated. */
@Injectable()
export class SigningAnswers {
  constructor(
    private readonly secrets: Secrets,
    private readonly settings: Settings,
  ) {}

  secretOf(envelope: Envelope, signer: SignedSigner): SignedSecret {
    return this.secrets.decrypt(envelope.id, signer.signature.encrypted);
  }

  /** `known` saves decrypting what the caller has just encrypted. */
  signed(envelope: Envelope, signerId: string, known?: SignedSecret): SignAnswer {
    const signer = signerWhoSigned(signerById(envelope, signerId));
    const { email, files } = known ?? this.secretOf(envelope, signer);
    const { receipt_id, payload_hash, verification_code } = signer.signature;
    const evidence = evidenceOf(signer, email);
    return {
      receipt_id,
      payload_hash,
      evidence,
      request_fingerprint: evidence.request_fingerprint,
      verification_code,
      verification_url: verificationUrl(this.settings.publicUrl, verification_code),
      receipt_files: files,
    };
  }

  finalized({ id, final }: Envelope): FinalAnswer {
    if (!final) refuse('envelope_not_finalized', 'Finalize the envelope first.');
    const { publicUrl } = this.settings;
    const token = this.secrets.token(id);
    return {
      envelope_id: id,
      status: 'finalized',
      final_pdf_sha256: final.final_pdf_sha256,
      verification_code: final.verification_code,
      verification_url: verificationUrl(publicUrl, final.verification_code),
      receipt_token: token,
      receipt_url: `${publicUrl}/api/sign/${token}/documents/receipt`,
    };
  }
}
