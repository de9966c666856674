import { consentIn, consentNamed } from '../consents.ts';
import { refuse, secondsAfter } from '../decider.ts';
import { APP, CLOCK_SKEW_SECONDS, isSha256, isUtcTime } from '../formats.ts';
import type { CanonicalPayload, FinalPayload } from './events.ts';
import type { Envelope, SignerState } from './state.ts';

type Unchecked = Record<string, unknown>;

const SHARED_KEYS = [
  'app',
  'envelope_id',
  'document_sha256',
  'email_hmac',
  'signer_name',
  'consent_version',
  'consent_text_sha256',
  'document_viewed_at',
  'signed_at',
  'user_agent_sha256',
];
const PROOF_KEYS = { otp: ['otp_challenge_id', 'otp_verified_at'], passkey: ['webauthn'] };
const FINAL_KEYS = [
  'app',
  'envelope_id',
  'document_sha256',
  'final_pdf_sha256',
  'payload_hash',
  'audit_chain_head_hash',
  'finalized_at',
];

function checkKeys(prefix: string, payload: Unchecked, expected: string[]): void {
  const missing = expected.filter((key) => !Object.hasOwn(payload, key));
  if (Object.keys(payload).some((key) => !expected.includes(key))) {
    refuse(`${prefix}_unknown_fields`, `The payload may hold only: ${expected.join(', ')}.`);
  }
  if (missing.length)
    refuse(`${prefix}_missing_fields`, `The payload lacks: ${missing.join(', ')}.`);
}

function checkMembers(
  prefix: string,
  payload: Unchecked,
  expected: [key: string, value: unknown, code: string][],
): void {
  for (const [key, value, code] of expected) {
    if (payload[key] !== value)
      refuse(
        `${prefix}_${code}_mismatch`,
        `The payload's ${key} must be ${JSON.stringify(value)}.`,
      );
  }
}

/**
 * A device may be slow to send what it signed, but cannot have signed before the envelope existed,
 * or in the future.
 */
function checkTime(
  code: string,
  key: string,
  value: unknown,
  envelope: Envelope,
  now: string,
): void {
  const earliest = secondsAfter(envelope.createdAt, -CLOCK_SKEW_SECONDS);
  const latest = secondsAfter(now, CLOCK_SKEW_SECONDS);
  if (!isUtcTime(value) || value < earliest || value > latest) {
    refuse(code, `The payload's ${key} must be the current time in UTC, written like ${now}.`);
  }
}

/** How a payload proves its address. Refuses one that offers both ways, or neither. */
export function identityMethodOf(payload: Unchecked, hasAssertion: boolean): 'otp' | 'passkey' {
  const hasCode = 'otp_challenge_id' in payload || 'otp_verified_at' in payload;
  if (hasCode && (hasAssertion || 'webauthn' in payload)) {
    refuse(
      'identity_proof_ambiguous',
      'Prove the address with a code or with a passkey, not both.',
    );
  }
  if (!hasCode && !(hasAssertion && 'webauthn' in payload)) {
    refuse(
      'identity_proof_required',
      'The payload needs the verified code, or `webauthn` with a webauthn_assertion.',
    );
  }
  return hasCode ? 'otp' : 'passkey';
}

function checkCodeProof({ challenge }: SignerState, payload: Unchecked): void {
  if (!challenge?.verifiedAt) refuse('otp_not_verified', 'Verify the mailed code before signing.');
  checkMembers('payload', payload, [
    ['otp_challenge_id', challenge.id, 'otp'],
    ['otp_verified_at', challenge.verifiedAt, 'otp'],
  ]);
}

function checkPasskeyProof(payload: Unchecked): void {
  const { credential_id, ...rest } = { ...(payload.webauthn as Unchecked) };
  if (typeof credential_id !== 'string' || Object.keys(rest).length > 0) {
    refuse('payload_invalid', "The payload's webauthn must hold credential_id, and nothing else.");
  }
}

/** A payload as the client sent it, and what the rest of its request says. */
export interface SigningClaim {
  payload: Unchecked;
  signerName: string;
  method: 'otp' | 'passkey';
  now: string;
}

/** Refuses a payload that says more, less or other than the envelope's own events. */
export function checkSigningPayload(
  envelope: Envelope,
  signer: SignerState,
  claim: SigningClaim,
): CanonicalPayload {
  const { payload, method } = claim;
  checkKeys('payload', payload, [...SHARED_KEYS, ...PROOF_KEYS[method]]);
  if (method === 'otp') checkCodeProof(signer, payload);
  else checkPasskeyProof(payload);
  const consent = consentNamed(payload.consent_version) ?? consentIn('en');
  checkMembers('payload', payload, [
    ['app', APP, 'app'],
    ['envelope_id', envelope.id, 'envelope'],
    ['document_sha256', envelope.documentSha256, 'document'],
    ['email_hmac', signer.emailHmac, 'email'],
    ['signer_name', claim.signerName, 'name'],
    ['consent_version', consent.version, 'consent'],
    ['consent_text_sha256', consent.text_sha256, 'consent'],
  ]);
  checkTime('payload_invalid', 'signed_at', payload.signed_at, envelope, claim.now);
  if (!isUtcTime(payload.document_viewed_at))
    refuse('payload_invalid', "The payload's document_viewed_at must be a UTC time.");
  if (!isSha256(payload.user_agent_sha256))
    refuse('payload_invalid', "The payload's user_agent_sha256 must be a SHA-256 in hex.");
  return payload as unknown as CanonicalPayload;
}

/** A final payload as the client sent it, and the two hashes that it must name. */
export interface FinalClaim {
  payload: Unchecked;
  finalPdfSha256: string;
  chainHead: string | null;
  now: string;
}

/** Refuses a final payload that names another file, signature or head of the audit chain. */
export function checkFinalPayload(
  envelope: Envelope,
  payloadHash: string,
  claim: FinalClaim,
): FinalPayload {
  // `app` is the one member that may be left out.
  const payload: Unchecked = { app: APP, ...claim.payload };
  checkKeys('final_payload', payload, FINAL_KEYS);
  checkMembers('final_payload', payload, [
    ['app', APP, 'app'],
    ['envelope_id', envelope.id, 'envelope'],
    ['document_sha256', envelope.documentSha256, 'document'],
    ['final_pdf_sha256', claim.finalPdfSha256, 'final_hash'],
    ['payload_hash', payloadHash, 'payload_hash'],
  ]);
  checkTime('final_payload_invalid', 'finalized_at', payload.finalized_at, envelope, claim.now);
  if (payload.audit_chain_head_hash !== claim.chainHead) {
    refuse(
      'audit_chain_head_mismatch',
      'The audit chain has moved on. Fetch it again, and sign its newest event_hash.',
    );
  }
  return claim.payload as unknown as FinalPayload;
}
