import type { P256Jwk } from '@freesign/crypto';
import type { DomainEvent } from '../decider.ts';
import type { PersonErased } from '../erasure.ts';
import type { FieldType } from '../formats.ts';

/** Whose certificate a seal is made under: the signer's own, or the organization's. */
export const SEAL_VARIANTS = ['signer', 'freesign_verified_seal'] as const;
export type SealVariant = (typeof SEAL_VARIANTS)[number];

interface PayloadBase {
  app: string;
  envelope_id: string;
  document_sha256: string;
  email_hmac: string;
  signer_name: string;
  consent_version: string;
  consent_text_sha256: string;
  document_viewed_at: string;
  signed_at: string;
  user_agent_sha256: string;
}

/** How the address was proved: by a mailed code, or by a passkey. */
export type IdentityProof =
  { otp_challenge_id: string; otp_verified_at: string } | { webauthn: { credential_id: string } };

/** What the signer's device signs. */
export type CanonicalPayload = PayloadBase & IdentityProof;

/** What the signer's device signs last: the finished file's hash, and the audit chain's head. */
export interface FinalPayload {
  app?: string;
  envelope_id: string;
  document_sha256: string;
  final_pdf_sha256: string;
  payload_hash: string;
  audit_chain_head_hash: string;
  finalized_at: string;
}

/** A passkey's signature over the payload's hash, with its public key. All in base64url. */
export type PasskeyAssertion = Record<
  'credential_id' | 'cose_public_key' | 'authenticator_data' | 'client_data_json' | 'signature',
  string
>;

/** What the client says of the document. The server cannot check it. */
export interface DocumentFacts {
  size_bytes?: number;
  page_count?: number;
  field_types?: FieldType[];
}

/** A device's signature over the canonical payload. */
export interface Signature {
  receipt_id: string;
  verification_code: string;
  payload_hash: string;
  canonical_payload: CanonicalPayload;
  public_key_jwk: P256Jwk;
  signature_base64url: string;
  webauthn_assertion?: PasskeyAssertion;
  document: DocumentFacts;
}

/** An OpenTimestamps submission. */
export interface Anchor {
  id: string;
  status: 'deferred' | 'pending' | 'confirmed';
  calendar_urls: string[];
  pending_submitted_at: string | null;
  proof_base64: string | null;
  btc_block_height?: number;
  btc_block_hash?: string;
  btc_anchored_at?: string;
  abandoned?: boolean;
}

/** What is public of a CMS signature that the server made over a file's byte range. */
export interface Seal {
  variant: SealVariant;
  byterange_sha256: string;
  cms_sha256: string;
  cert_sha256: string;
  signer_cert_serial_hex: string;
  signer_cert_not_after: string;
  seal_ca_mode: 'local-pem' | 'gcp-kms';
  seal_profile: 'PAdES-B-B' | 'PAdES-B-T';
  anchor: Anchor;
}

/** Ties an envelope to one recipient's turn in a request. */
export interface Invitation {
  request_id: string;
  turn_id: string;
  email_hmac: string;
  /** In a carried request: whose envelope it is, for as long as their address stands. */
  link_id?: string;
  /** It only proves the address, and can never sign. */
  purpose?: 'vouch';
}

/** The finished file's hash, under the signature of the signer's device. */
export interface Finalization {
  final_pdf_sha256: string;
  final_payload: FinalPayload;
  final_signature_base64url: string;
  verification_code: string;
}

export type EnvelopeEvent =
  | DomainEvent<
      'envelope.created',
      {
        envelope_id: string;
        document_sha256: string;
        expires_at: string;
        session_pubkey_jwk: P256Jwk | null;
        invitation?: Invitation;
        /** Present where the original's hash must not find this envelope. */
        listed?: false;
      }
    >
  | DomainEvent<'session.bound', { session_pubkey_jwk: P256Jwk }>
  | DomainEvent<'signer.added', { email_hmac: string }>
  | DomainEvent<
      'otp.sent',
      { email_hmac: string; otp_challenge_id: string; code_hmac: string; expires_at: string }
    >
  | DomainEvent<'otp.failed', { otp_challenge_id: string }>
  | DomainEvent<'otp.verified', { otp_challenge_id: string }>
  | DomainEvent<
      'otp.moved',
      { email_hmac: string; otp_challenge_id: string; otp_verified_at: string; from: string }
    >
  | DomainEvent<'envelope.signed', Signature & { request_fingerprint?: object }>
  | DomainEvent<'envelope.sealed', Seal>
  | DomainEvent<'anchor.updated', { anchor: Anchor }>
  | DomainEvent<'envelope.finalized', Finalization>
  | PersonErased;
