/** Every code that is not a 400. */
const CODES_BY_STATUS: Record<number, string[]> = {
  401: [
    'session_signature_required',
    'session_signature_invalid',
    'session_action_mismatch',
    'session_nonce_invalid',
    'session_timestamp_invalid',
    'session_nonce_replayed',
    'session_not_bound',
    'unauthorized',
    'webauthn_assertion_failed',
    'webauthn_credential_unknown',
  ],
  403: [
    'sender_not_allowed',
    'otp_not_movable',
    'turnstile_required',
    'turnstile_failed',
    'not_the_invited_address',
    'envelope_cannot_sign',
    'origin_not_allowed',
  ],
  404: [
    'not_found',
    'envelope_not_found',
    'signer_not_found',
    'anchor_not_found',
    'proof_not_available',

    'entry_not_found',
    'request_not_found',
    'recipient_not_found',
    'invitation_not_found',
    'part_not_found',
    'block_not_found',
    'upload_not_found',
  ],
  405: ['method_not_allowed'],
  409: [
    'session_already_bound',
    'signer_already_signed',
    'signer_not_signed',
    'already_sealed_with_different_byterange',

    'already_finalized',
    'envelope_not_sealed',
    'envelope_not_finalized',
    'audit_chain_head_mismatch',
    'too_many_signers',

    'variant_disabled',
    'files_off',
    'upload_incomplete',
    'piece_differs',
    'too_many_passkeys',
    'request_closed',
    'request_not_completed',
    'not_your_turn',
    'already_signed',
    'wrong_revision',
    'turn_not_done',
    'turn_held',
    'hold_needed',
    'part_needed',
    'request_open',
    'request_confirmed',
    'request_is_carried',
    'request_not_carried',
  ],
  410: ['envelope_expired', 'invitation_replaced', 'link_replaced', 'files_deleted', 'erased'],
  413: ['body_too_large', 'file_too_large', 'quota_exceeded'],
  415: ['pdf_not_accepted', 'unsupported_media_type'],
  429: ['otp_cooldown', 'otp_rate_limited', 'otp_locked', 'rate_limited'],
  502: ['mail_failed', 'tsa_failed', 'block_source_failed', 'part_missing', 'part_damaged'],
  503: [
    'store_unavailable',
    'files_unavailable',
    'session_store_unavailable',
    'turnstile_unavailable',
    'ca_unavailable',
    'busy',
    'not_ready',
    'event_version_unknown',
    'event_unreadable',
    'data_key_missing',
  ],
  507: ['files_full'],
};

const STATUS_BY_CODE = new Map<string, number>();
for (const [status, codes] of Object.entries(CODES_BY_STATUS)) {
  for (const code of codes) STATUS_BY_CODE.set(code, Number(status));
}

/** The HTTP status with which an error code is answered. */
export const statusOf = (code: string): number => STATUS_BY_CODE.get(code) ?? 400;
