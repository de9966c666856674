import { sha256Hex } from '@freesign/crypto';
import { APP, type CanonicalPayload, type IdentityProof } from '@freesign/domain';
import type { CodeSentAnswer } from '@freesign/evidence';
import type { AcceptedConsent, Signer } from '../ceremony-record.ts';
import type { SettledIntent } from '../signature-plan.ts';
import type { StepContext } from './context.ts';

/** The text is hashed here, so that the signature names what was shown and nothing else. */
export function consentOf(consent: AcceptedConsent): Signer['consent'] {
  if (!('text' in consent)) return consent;
  return { version: consent.version, sha256: sha256Hex(consent.text) };
}

/** The signer whom the server has just named, with what they chose and accepted. */
export function newSigner(
  { signer_id, email_hmac }: Pick<CodeSentAnswer, 'signer_id' | 'email_hmac'>,
  intent: SettledIntent,
  consent: AcceptedConsent,
): Signer {
  return {
    id: signer_id,
    emailHmac: email_hmac,
    intent,
    consent: consentOf(consent),
  };
}

/** The statement that the signer's key signs: who signs which document, and how they proved it. */
export function payloadOf(
  { api, record }: StepContext,
  { emailHmac, intent, consent }: Signer,
  proof: IdentityProof,
): CanonicalPayload {
  const now = api.now().toISOString();
  return {
    app: APP,
    envelope_id: record.envelopeId,
    document_sha256: record.documentSha256,
    email_hmac: emailHmac,
    signer_name: intent.name,
    ...proof,
    consent_version: consent.version,
    consent_text_sha256: consent.sha256,
    document_viewed_at: intent.viewedAt && intent.viewedAt < now ? intent.viewedAt : now,
    signed_at: now,
    user_agent_sha256: sha256Hex(api.userAgent),
  };
}
