// What must hold before each step. A handler asks here first where the step has a side effect, such
// as mail.
import { refuse, secondsAfter } from '../decider.ts';
import { Erased } from '../erasure.ts';
import type { CanonicalPayload, SealVariant } from './events.ts';
import { checkSigningPayload, type SigningClaim } from './payloads.ts';
import { mustNotBeClosed, type Envelope, type SignerState } from './state.ts';

const MAX_SIGNERS = 50;

/**
 * A signature outlives its envelope's expiry, so that a lost connection does not cost it; but not
 * for ever.
 */
const SEALING_SECONDS = 7 * 24 * 3600;

/** A signer who has signed. */
export type SignedSigner = SignerState & Required<Pick<SignerState, 'signature'>>;

function mustNotBeFinal(envelope: Envelope): void {
  mustNotBeClosed(envelope);
  if (envelope.final)
    refuse('already_finalized', 'This envelope is finalized. Start a new one to sign again.');
}

/** Refuses an envelope that is finalized or has expired. */
export function mustBeOpen(envelope: Envelope, now: string): void {
  mustNotBeFinal(envelope);
  if (now > envelope.expiresAt)
    refuse('envelope_expired', 'This envelope has expired. Start a new one.');
}

function mustNotBeErased(signer: SignerState | undefined): void {
  if (signer?.erasedAt) throw new Erased(signer.erasedAt, 'This signer');
}

function mustNotHaveSigned(signer: SignerState | undefined): void {
  mustNotBeErased(signer);
  if (signer?.signature)
    refuse('signer_already_signed', 'This signer has already signed in this envelope.');
}

/** Refuses an id that the envelope does not have. */
export function signerById(envelope: Envelope, signerId: string): SignerState {
  return (
    envelope.signers.find(({ id }) => id === signerId) ??
    refuse('signer_not_found', 'This envelope has no such signer.')
  );
}

function hasSigned(signer: SignerState | undefined): signer is SignedSigner {
  return signer?.signature !== undefined;
}

/** Refuses a signer who is unknown or has not signed. */
export function signerWhoSigned(signer: SignerState | undefined): SignedSigner {
  mustNotBeErased(signer);
  if (!hasSigned(signer)) refuse('signer_not_signed', 'This signer has not signed yet.');
  return signer;
}

function mustBeOwnAddress(signer: SignerState, emailHmac: string): void {
  if (signer.emailHmac !== emailHmac)
    refuse('signer_email_mismatch', 'This is not the address that the signer proved.');
}

/** May this address start to sign? Returns its signer, if it has one already. */
export function admit(envelope: Envelope, emailHmac: string, now: string): SignerState | undefined {
  mustBeOpen(envelope, now);
  if (envelope.invitation && envelope.invitation.email_hmac !== emailHmac) {
    refuse(
      'not_the_invited_address',
      'This invitation can be signed only with the address that it was sent to.',
    );
  }
  const signer = envelope.signers.find((each) => each.emailHmac === emailHmac);
  mustNotHaveSigned(signer);
  if (!signer && envelope.signers.length >= MAX_SIGNERS)
    refuse('too_many_signers', `An envelope holds at most ${MAX_SIGNERS} signers.`);
  return signer;
}

/** As much of a wish to sign as can be judged without cryptography. */
export interface SignIntent extends SigningClaim {
  signerId: string;
  consentAccepted: boolean;
  emailHmac?: string;
}

/** Refuses unless this signer may sign this payload now. Returns the checked payload. */
export function maySign(envelope: Envelope, intent: SignIntent): CanonicalPayload {
  const signer = signerById(envelope, intent.signerId);
  mustNotHaveSigned(signer);
  mustBeOpen(envelope, intent.now);
  if (!intent.consentAccepted)
    refuse('consent_required', 'The signer must accept the consent text.');
  if (intent.emailHmac) mustBeOwnAddress(signer, intent.emailHmac);
  return checkSigningPayload(envelope, signer, intent);
}

/** As much of a wish for a seal as is known before the seal is made. */
export interface SealIntent {
  signerId: string;
  emailHmac: string;
  variant: SealVariant;
  byteRangeSha256: string;
  now: string;
}

/**
 * `isRepeat` where the very same bytes are sealed already, which is answered with the stored seal.
 */
export function maySeal(
  envelope: Envelope,
  intent: SealIntent,
): { signer: SignedSigner; isRepeat: boolean } {
  const signer = signerWhoSigned(envelope.signers.find(({ id }) => id === intent.signerId));
  mustBeOwnAddress(signer, intent.emailHmac);
  const earlier = signer.seals.find(({ variant }) => variant === intent.variant);
  if (earlier && earlier.byterange_sha256 !== intent.byteRangeSha256) {
    refuse(
      'already_sealed_with_different_byterange',
      'This signature is sealed over other bytes. ' + 'Retry with those, or start a new envelope.',
    );
  }
  if (earlier) return { signer, isRepeat: true };
  mustNotBeFinal(envelope);
  if (intent.now > secondsAfter(signer.signature.at, SEALING_SECONDS)) {
    refuse(
      'envelope_expired',
      'This signature was given more than 7 days ago and never sealed. Sign again.',
    );
  }
  return { signer, isRepeat: false };
}

/** Refuses unless the envelope is not final yet, and this signer has signed and has a seal. */
export function mayFinalize(envelope: Envelope, signerId: string): SignedSigner {
  mustNotBeFinal(envelope);
  const signer = signerWhoSigned(envelope.signers.find(({ id }) => id === signerId));
  if (signer.seals.length === 0)
    refuse('envelope_not_sealed', 'Seal the signature before finalizing.');
  return signer;
}
