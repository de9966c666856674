import { canonicalJson, hashJson } from '@freesign/crypto';
import {
  attestedHeadOf,
  envelopeStatus,
  mustNotBeClosed,
  refuse,
  verifyChain,
  type Envelope,
  type SealVariant,
  type ServedEvent,
  type SignedSigner,
} from '@freesign/domain';
import type { AuditAnswer, Fingerprint, ReceiptsAnswer, SessionAnswer } from '@freesign/evidence';
import { now } from '../../platform/events/ids.ts';

type SignerRecord = ReceiptsAnswer['receipts'][number];

/** The route that serves an anchor's OpenTimestamps proof. */
export const proofPath = (envelopeId: string, anchorId: string): string =>
  `/api/envelopes/${envelopeId}/anchors/${anchorId}/proof.ots`;

export const signedSigners = ({ signers }: Envelope): SignedSigner[] =>
  signers.filter((signer): signer is SignedSigner => !!signer.signature);

export const signersInBrief = (envelope: Envelope): { signer_name: string; signed_at: string }[] =>
  signedSigners(envelope).map(({ signature }) => ({
    signer_name: signature.canonical_payload.signer_name,
    signed_at: signature.at,
  }));

export function presentEnvelope(envelope: Envelope): ReceiptsAnswer['envelope'] {
  const { final, erasedAt } = envelope;
  const whole = signedSigners(envelope).some(({ id }) => id === final?.signerId)
    ? final
    : undefined;
  return {
    id: envelope.id,
    document_sha256: envelope.documentSha256,
    final_pdf_sha256: final?.final_pdf_sha256 ?? null,
    final_signature_base64url: whole?.final_signature_base64url ?? null,
    final_payload_json: whole ? canonicalJson(whole.final_payload) : null,
    audit_chain_head_hash: whole?.final_payload.audit_chain_head_hash ?? null,
    status: envelopeStatus(envelope, now()),
    created_at: envelope.createdAt,
    updated_at: envelope.updatedAt,
    expires_at: envelope.expiresAt,
    ...(erasedAt && { erased_at: erasedAt }),
  };
}

function presentSeal({ seals }: SignedSigner, variant: SealVariant): SignerRecord['seal'] {
  const seal = seals.find((each) => each.variant === variant);
  if (!seal) return null;
  const {
    byterange_sha256,
    cms_sha256,
    cert_sha256,
    signer_cert_serial_hex,
    signer_cert_not_after,
    seal_ca_mode,
    seal_profile,
  } = seal;
  return {
    variant,
    byterange_sha256,
    cms_sha256,
    cert_sha256,
    signer_cert_serial_hex,
    signer_cert_not_after,
    seal_ca_mode,
    seal_profile,
    signed_at: seal.at,
  };
}

function presentSigner(signer: SignedSigner): SignerRecord {
  const { signature } = signer;
  const payload = signature.canonical_payload;
  return {
    id: signature.receipt_id,
    envelope_id: payload.envelope_id,
    signer_id: signer.id,
    signer_name: payload.signer_name,
    identity_method: 'webauthn' in payload ? 'passkey' : 'otp',
    payload_hash: signature.payload_hash,
    canonical_payload_json: canonicalJson(payload),
    public_key_jwk_json: canonicalJson(signature.public_key_jwk),
    signature_base64url: signature.signature_base64url,
    consent_version: payload.consent_version,
    created_at: signature.at,
    email_hmac: signer.emailHmac,
    verification_code: signature.verification_code,
    seal: presentSeal(signer, 'signer'),
    platform_seal: presentSeal(signer, 'freesign_verified_seal'),
  };
}

export function presentReceipts(envelope: Envelope): ReceiptsAnswer {
  const signers = signedSigners(envelope);
  return {
    envelope: presentEnvelope(envelope),
    receipts: signers.map(presentSigner),
    request_fingerprint: (signers.at(-1)?.signature.request_fingerprint ??
      null) as Fingerprint | null,
    ots_anchors: signers.flatMap((signer) =>
      signer.seals.map(({ anchor, cms_sha256, byterange_sha256 }) => ({
        id: anchor.id,
        signer_id: signer.id,
        seal_cms_sha256: cms_sha256,
        anchored_hash: byterange_sha256,
        status: anchor.status,
        calendar_urls: anchor.calendar_urls,
        pending_submitted_at: anchor.pending_submitted_at,
        btc_block_height: anchor.btc_block_height ?? null,
        btc_block_hash: anchor.btc_block_hash ?? null,
        btc_anchored_at: anchor.btc_anchored_at ?? null,
        abandoned: anchor.abandoned ?? false,
        proof_download: proofPath(envelope.id, anchor.id),
      })),
    ),
  };
}

export function sessionOf(envelope: Envelope): NonNullable<Envelope['session']> {
  mustNotBeClosed(envelope);
  return (
    envelope.session ?? refuse('session_not_bound', 'Bind a session key to this envelope first.')
  );
}

export function sessionAnswerOf(envelope: Envelope): SessionAnswer {
  const { key, boundAt } = sessionOf(envelope);
  return {
    envelope_id: envelope.id,
    expires_at: envelope.expiresAt,
    session_pubkey_sha256: hashJson(key),
    session_bound_at: boundAt,
  };
}

/** Any stream's events, with the server's verdict on their chain. */
export function auditAnswerOf(stream: string, events: ServedEvent[]): AuditAnswer {
  const attested = attestedHeadOf(events);
  return {
    envelope_id: stream,
    attested_audit_chain_head_hash: attested,
    chain: verifyChain(events, attested),
    events,
  };
}
