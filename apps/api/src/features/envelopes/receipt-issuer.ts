import {
  existing,
  signerById,
  signerWhoSigned,
  type Envelope,
  type SignedSigner,
} from '@freesign/domain';
import {
  evidenceOf,
  issueLegacyRecord,
  issueReceipt,
  RECEIPT_FILES,
  verificationUrl,
  type FinalAnswer,
  type Receipt,
  type ReceiptFacts,
  type SignAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Keyring } from '../../platform/keys/keyring.ts';
import { Settings } from '../../platform/settings/settings.ts';

/** The encrypted part of `envelope.signed`. */
export interface SignedSecret {
  email?: string;
  title?: string;
  files: SignAnswer['receipt_files'];
}

/** Issues receipts, and puts together the answers that hold them. */
@Injectable()
export class ReceiptIssuer {
  constructor(
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  private get identity(): Parameters<typeof issueReceipt>[1] {
    return {
      key: this.keyring.signer('issuer'),
      name: this.settings.serviceName,
      publicUrl: this.settings.publicUrl,
    };
  }

  issue(facts: ReceiptFacts): Receipt {
    return issueReceipt(facts, this.identity);
  }

  embeddedFiles(facts: ReceiptFacts): SignAnswer['receipt_files'] {
    return {
      [RECEIPT_FILES.verification]: issueLegacyRecord(facts, this.identity),
      [RECEIPT_FILES.receipt]: this.issue(facts),
      [RECEIPT_FILES.keys]: this.keyring.document,
    };
  }

  secretOf(envelope: Envelope, signer: SignedSigner): SignedSecret {
    return this.keyring.secrets.decrypt(envelope.id, signer.signature.encrypted);
  }

  signAnswer(envelope: Envelope, signerId: string, known?: SignedSecret): SignAnswer {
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

  finalAnswer(state: Envelope | undefined): FinalAnswer {
    const { id, final } = existing(state);
    const token = this.keyring.secrets.token(id);
    return {
      envelope_id: id,
      status: 'finalized',
      final_pdf_sha256: final!.final_pdf_sha256,
      verification_code: final!.verification_code,
      verification_url: verificationUrl(this.settings.publicUrl, final!.verification_code),
      receipt_token: token,
      receipt_url: `${this.settings.publicUrl}/api/sign/${token}/documents/receipt`,
    };
  }
}
