import { FreeSignError, signJson } from '@freesign/crypto';
import type { SignAnswer } from '@freesign/evidence';
import { ApiError } from '../api-error.ts';
import { post, signerOf, type StepContext } from './context.ts';

/** Signs the payload with the device's key, and has the server record that. */
export async function sign(context: StepContext): Promise<SignAnswer> {
  const { payload, assertion, signingKey } = context.record;
  if (!payload) throw new FreeSignError('otp_not_verified', 'Confirm the mailed code first.');
  const { id, intent } = signerOf(context.record);
  const { size, pageCount } = await context.document.summary();
  const body = {
    signer_id: id,
    signer_name: intent.name,
    signer_email: intent.email,
    consent_accepted: true,
    canonical_payload: payload,
    public_key_jwk: signingKey.jwk,
    signature_base64url: await signJson(signingKey, payload),
    webauthn_assertion: assertion,
    document: {
      size_bytes: size,
      page_count: pageCount,
      field_types: intent.fieldTypes ?? ['signature'],
      title: intent.title,
    },
  };
  try {
    return await post<SignAnswer>(context, 'sign', 'sign', { body });
  } catch (error) {
    // The refusal of a repeat carries the first answer, which was lost.
    if (error instanceof ApiError && error.answer.signed) return error.answer.signed as SignAnswer;
    throw error;
  }
}
