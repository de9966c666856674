import { hasCode, signJson } from '@freesign/crypto';
import { APP } from '@freesign/domain';
import type { AuditAnswer, FinalAnswer, SignAnswer } from '@freesign/evidence';
import type { SignedFile } from '../local-document.ts';
import { post, signerOf, type StepContext } from './context.ts';

/** Attests the finished file's hash and the head of the audit chain, with the device's key. */
export async function finalize(
  context: StepContext,
  signed: SignAnswer,
  file: SignedFile,
  triesLeft = 3,
): Promise<FinalAnswer> {
  const { api, record } = context;
  const { envelopeId, documentSha256, signingKey } = record;
  const { events } = await api.call<AuditAnswer>('GET', `/api/envelopes/${envelopeId}/audit`);
  const final_payload = {
    app: APP,
    envelope_id: envelopeId,
    document_sha256: documentSha256,
    final_pdf_sha256: file.sha256,
    payload_hash: signed.payload_hash,
    audit_chain_head_hash: events.at(-1)?.event_hash,
    finalized_at: api.now().toISOString(),
  };
  const body = {
    signer_id: signerOf(record).id,
    final_pdf_sha256: file.sha256,
    final_payload,
    final_signature_base64url: await signJson(signingKey, final_payload),
  };
  try {
    return await post<FinalAnswer>(context, 'finalize', 'finalize', { body });
  } catch (error) {
    // The anchoring job may add an event between the two requests.
    if (hasCode(error, 'audit_chain_head_mismatch') && triesLeft > 0)
      return finalize(context, signed, file, triesLeft - 1);
    if (hasCode(error, 'already_finalized')) return post(context, 'receipt-token', 'receipt');
    throw error;
  }
}
