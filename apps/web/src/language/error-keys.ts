// Which message says an error. A key is the error's code. Where causes share a code, it is a group,
// in which the parameter `reason` chooses, and `other` stands for the rest.
import type { Catalogue } from '@freesign/messages';

export const ERROR_TOPICS = [
  'errors',
  'errorsSigning',
  'errorsPdf',
  'errorsRequests',
  'errorsSending',
] as const;

export type ErrorMessages = Pick<Catalogue, (typeof ERROR_TOPICS)[number]>;

/** No error has this code: it stands for the protocol's steps that came in the wrong order. */
const OUT_OF_STEP = 'out_of_step';

/** Codes, or codes with a reason, that mean the same to a person as another key does. */
export const SAME_AS = new Map(
  Object.entries({
    busy: ['store_unavailable', 'session_store_unavailable', 'files_unavailable', 'not_ready'],
    event_unreadable: ['data_key_missing', 'event_version_unknown'],
    mail_failed: ['mail_failed.service'],
    rate_limited: ['otp_rate_limited'],
    unsupported_version: [
      'newer_trusted_lists',
      'invalid_bundle.newer',
      'request_record_unreadable.newer',
      'template_unreadable.newer',
    ],
    sso_failed: ['invalid_attempt'],
    turnstile_failed: ['turnstile_required'],
    webhook_not_found: ['delivery_not_found'],
    invalid_email: ['invalid_signer_email'],
    invalid_signer_name: ['invalid_name', 'invalid_sender_name'],
    [OUT_OF_STEP]: [
      'already_sealed_with_different_byterange',
      'audit_chain_head_mismatch',
      'envelope_not_sealed',
      'hold_needed',
      'part_needed',
      'session_nonce_replayed',
      'session_not_bound',
      'signer_not_signed',
    ],
    unexpected_answer: ['cms_too_large'],
    proof_needed: ['otp_not_movable'],
    session_already_bound: ['session_signature_invalid'],
    webauthn_registration_failed: ['webauthn_challenge_invalid'],
    invalid_keys: ['invalid_verifier_key'],
    block_not_found: ['block_source_failed'],
    invalid_link: ['invitation_not_found', 'invalid_token', 'wrong_server'],
    recipient_not_found: ['signer_not_found'],
    wrong_revision: ['part_not_found'],
    invalid_field: ['invalid_fields.other'],
    invalid_recipients: ['invalid_recipient.count'],
    upload_not_found: [
      'upload_incomplete',
      'invalid_piece',
      'piece_differs',
      'part_missing.upload',
    ],
  }).flatMap(([code, others]) => others.map((other) => [other, code] as const)),
);

function memberOf(group: unknown, name: string): unknown {
  if (typeof group !== 'object' || group === null || !Object.hasOwn(group, name)) return undefined;
  return (group as Record<string, unknown>)[name];
}

/** The message that an error's code alone gives, for one whose parameters were not kept. */
export function plainMessageOf(messages: ErrorMessages, code: string): string | undefined {
  const message = errorKeyOf(messages, code)?.split('.').reduce(memberOf, messages);
  return typeof message === 'string' && !message.includes('{') ? message : undefined;
}

/** The full key of an error's message, if the catalogue has one. */
export function errorKeyOf(
  messages: ErrorMessages,
  givenCode: string,
  reason = 'other',
): string | undefined {
  const code = SAME_AS.get(`${givenCode}.${reason}`) ?? SAME_AS.get(givenCode) ?? givenCode;
  for (const topic of ERROR_TOPICS) {
    const entry = memberOf(messages[topic], code);
    if (typeof entry === 'string') return `${topic}.${code}`;
    const name = [reason, 'other'].find((each) => memberOf(entry, each));
    if (name) return `${topic}.${code}.${name}`;
  }
  return undefined;
}
