import { isSkeleton } from '../erasure.ts';
import type { EnvelopeEvent } from './events.ts';

/** An empty keyed hash matches no address and no code, so nobody can act as an erased signer. */
const BLANKS: Partial<Record<EnvelopeEvent['type'], object>> = {
  'session.bound': { session_pubkey_jwk: {} },
  'signer.added': { email_hmac: '' },
  'otp.sent': { email_hmac: '', otp_challenge_id: '', code_hmac: '' },
  'otp.moved': { email_hmac: '', otp_challenge_id: '' },
  'envelope.finalized': { final_payload: {}, final_signature_base64url: '' },
};

/** A skeleton with blanks for its personal members, so that it evolves as the whole event does. */
export function withBlanks<Event extends EnvelopeEvent>(event: Event): Event {
  return isSkeleton(event) ? { ...event, data: { ...BLANKS[event.type], ...event.data } } : event;
}
