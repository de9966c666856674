import { canonicalJson, slimJwk } from '@freesign/crypto';
import type { SignedSigner } from '@freesign/domain';
import {
  EVIDENCE_V1,
  EVIDENCE_V2,
  evidenceSchema,
  type Evidence,
  type Fingerprint,
} from './evidence-schema.ts';

const NOTE =
  "Evidence of one signature, embedded in that signature's CMS. It is not a qualified signature.";
const MAX_NOTE_LENGTH = 1000;
const KEY_MEMBERS = ['kty', 'crv', 'x', 'y', 'ext', 'key_ops'];
const MAX_KEY_LENGTH = 200;

/** The record that the server's own events support. */
export function evidenceOf(
  { signature, emailHmac }: SignedSigner,
  email: string | undefined,
): Evidence {
  const payload = signature.canonical_payload;
  const identity =
    'webauthn' in payload
      ? {
          schema: EVIDENCE_V2,
          identity_method: 'passkey',
          webauthn_assertion: signature.webauthn_assertion,
        }
      : {
          schema: EVIDENCE_V1,
          otp_challenge_id: payload.otp_challenge_id,
          otp_verified_at: payload.otp_verified_at,
        };
  return {
    ...identity,
    envelope_id: payload.envelope_id,
    document_sha256: payload.document_sha256,
    signer_name: payload.signer_name,
    signer_email: email,
    signer_email_hmac: emailHmac,
    payload_hash: signature.payload_hash,
    consent_version: payload.consent_version,
    consent_text_sha256: payload.consent_text_sha256,
    document_viewed_at: payload.document_viewed_at,
    request_fingerprint: (signature.request_fingerprint ?? null) as Fingerprint | null,
    created_at: signature.at,
    canonical_payload: payload,
    signature_base64url: signature.signature_base64url,
    public_key_jwk: signature.public_key_jwk,
    receipt_id: signature.receipt_id,
    note: NOTE,
  } as Evidence;
}

/** The client's record where it says nothing that the server's does not; otherwise the server's. */
export function evidenceToEmbed(own: Evidence, offered: unknown): Evidence {
  return isEvidence(offered) && addsNothing(offered, own) ? offered : own;
}

function isEvidence(value: unknown): value is Evidence {
  return value !== undefined && evidenceSchema.safeParse(value).success;
}

/** The offered record may have a note of its own, and null where the server has a value. */
function addsNothing(offered: Evidence, own: Evidence): boolean {
  const { note = '', public_key_jwk: key, ...members } = offered;
  if (note.length > MAX_NOTE_LENGTH || !isPlainKey(key)) return false;
  const claims = Object.entries<unknown>({ ...members, public_key_jwk: slimJwk(key) });
  return claims.every(([name, value]) => {
    if (!Object.hasOwn(own, name)) return false;
    return value === null || canonicalJson(value) === canonicalJson(own[name]);
  });
}

/** A key as WebCrypto exports it, with no room for anything else to ride along. */
function isPlainKey(key: object): boolean {
  const hasOnlyKeyMembers = Object.keys(key).every((name) => KEY_MEMBERS.includes(name));
  return hasOnlyKeyMembers && JSON.stringify(key).length < MAX_KEY_LENGTH;
}
