import type { Challenge } from '../challenge.ts';
import type { OfType } from '../decider.ts';
import { isSkeleton } from '../erasure.ts';
import { mustHold, stateBefore, unknownEvent, unreadable } from '../unreadable-event.ts';
import type { EnvelopeEvent } from './events.ts';
import { withBlanks } from './skeletons.ts';
import {
  hasSignature,
  OPENER,
  type Envelope,
  type EnvelopeState,
  type SignerState,
} from './state.ts';

type Event<Type extends EnvelopeEvent['type']> = OfType<EnvelopeEvent, Type>;

/** The envelope after one more event. Throws an UnreadableEvent for one that it cannot take. */
export function evolveEnvelope(state: EnvelopeState, stored: EnvelopeEvent): EnvelopeState {
  const event = withBlanks(stored);
  const envelope = (): Envelope => ({ ...stateBefore(event, state), updatedAt: event.at });
  const { type } = event;
  switch (type) {
    case 'envelope.created':
      return created(state, event);
    case 'session.bound':
      return sessionBound(envelope(), event);
    case 'signer.added':
      return signerAdded(envelope(), event);
    case 'otp.sent':
      return codeSent(envelope(), event);
    case 'otp.failed':
      return codeFailed(envelope(), event);
    case 'otp.verified':
      return codeVerified(envelope(), event);
    case 'otp.moved':
      return codeMoved(envelope(), event);
    case 'envelope.signed':
      return signed(envelope(), event);
    case 'envelope.sealed':
      return sealed(envelope(), event);
    case 'anchor.updated':
      return anchorUpdated(envelope(), event);
    case 'envelope.finalized':
      return finalized(envelope(), event);
    case 'person.erased':
      return erased(envelope(), event);
    default:
      return unknownEvent(type);
  }
}

function created(state: EnvelopeState, event: Event<'envelope.created'>): Envelope {
  if (state) unreadable(event, 'starts an envelope that exists already');
  mustHold(event, { envelope_id: 'string', document_sha256: 'string', expires_at: 'string' });
  const { data, at } = event;
  return {
    id: data.envelope_id,
    documentSha256: data.document_sha256,
    createdAt: at,
    updatedAt: at,
    expiresAt: data.expires_at,
    session: data.session_pubkey_jwk ? { key: data.session_pubkey_jwk, boundAt: at } : undefined,
    invitation: data.invitation,
    ...(data.listed === false && { isUnlisted: true }),
    signers: [],
  };
}

function sessionBound(envelope: Envelope, event: Event<'session.bound'>): Envelope {
  mustHold(event, { session_pubkey_jwk: 'object' });
  return { ...envelope, session: { key: event.data.session_pubkey_jwk, boundAt: event.at } };
}

function signerAdded(
  envelope: Envelope,
  event: Event<'signer.added' | 'otp.sent' | 'otp.moved'>,
): Envelope {
  mustHold(event, { email_hmac: 'string' });
  const id = event.signerId ?? unreadable(event, 'names no signer');
  if (envelope.signers.some((signer) => signer.id === id)) return envelope;
  const signer = { id, emailHmac: event.data.email_hmac, seals: [] };
  return { ...envelope, signers: [...envelope.signers, signer] };
}

/** The first code to an address also adds its signer. */
function codeSent(before: Envelope, event: Event<'otp.sent'>): Envelope {
  mustHold(event, { otp_challenge_id: 'string', code_hmac: 'string', expires_at: 'string' });
  const envelope = signerAdded(before, event);
  const challenge = {
    id: event.data.otp_challenge_id,
    codeHmac: event.data.code_hmac,
    expiresAt: event.data.expires_at,
    failures: 0,
  };
  return withSigner(envelope, { ...signerOf(envelope, event), challenge });
}

function codeFailed(envelope: Envelope, event: Event<'otp.failed'>): Envelope {
  const signer = signerOf(envelope, event);
  const before = challengeOf(signer, event);
  const challenge = { ...before, failures: before.failures + 1 };
  return withSigner(envelope, { ...signer, challenge });
}

function codeVerified(envelope: Envelope, event: Event<'otp.verified'>): Envelope {
  const signer = signerOf(envelope, event);
  const challenge = { ...challengeOf(signer, event), verifiedAt: event.at };
  return withSigner(envelope, { ...signer, challenge });
}

/** A moved code keeps its id and the time at which it was entered. No guess can match it. */
function codeMoved(before: Envelope, event: Event<'otp.moved'>): Envelope {
  mustHold(event, { otp_challenge_id: 'string', otp_verified_at: 'string' });
  const envelope = signerAdded(before, event);
  const challenge = {
    id: event.data.otp_challenge_id,
    codeHmac: '',
    expiresAt: event.at,
    failures: 0,
    verifiedAt: event.data.otp_verified_at,
  };
  return withSigner(envelope, { ...signerOf(envelope, event), challenge });
}

function signed(envelope: Envelope, event: Event<'envelope.signed'>): Envelope {
  if (isSkeleton(event)) {
    mustHold(event, { verification_code: 'string' });
    const trace = { at: event.at, verification_code: event.data.verification_code };
    return withSigner(envelope, { ...signerOf(envelope, event), trace });
  }
  mustHold(event, { payload_hash: 'string', canonical_payload: 'object' });
  const { data, at, encrypted } = event;
  const signature = { ...data, at, encrypted };
  return withSigner(envelope, { ...signerOf(envelope, event), signature });
}

function sealed(envelope: Envelope, event: Event<'envelope.sealed'>): Envelope {
  mustHold(event, { variant: 'string', byterange_sha256: 'string', anchor: 'object' });
  const { data, at, encrypted } = event;
  const signer = signerOf(envelope, event);
  if (!hasSignature(signer)) unreadable(event, 'seals a signature that was never given');
  return withSigner(envelope, { ...signer, seals: [...signer.seals, { ...data, at, encrypted }] });
}

function anchorUpdated(envelope: Envelope, event: Event<'anchor.updated'>): Envelope {
  mustHold(event, { anchor: 'object' });
  const { anchor } = event.data;
  const signer = signerOf(envelope, event);
  if (!signer.seals.some((seal) => seal.anchor.id === anchor.id)) {
    unreadable(event, 'names an anchor that its signer does not have');
  }
  const seals = signer.seals.map((seal) =>
    seal.anchor.id === anchor.id ? { ...seal, anchor } : seal,
  );
  return withSigner(envelope, { ...signer, seals });
}

function finalized(envelope: Envelope, event: Event<'envelope.finalized'>): Envelope {
  mustHold(event, { final_pdf_sha256: 'string', final_payload: 'object' });
  const { data, at, encrypted } = event;
  const signer = signerOf(envelope, event);
  if (signer.seals.length === 0) unreadable(event, 'finalizes a signature that was never sealed');
  return { ...envelope, final: { ...data, at, encrypted, signerId: signer.id } };
}

/** The erased events came as skeletons, so there is nothing to take out of the state. */
function erased(envelope: Envelope, { data, at }: Event<'person.erased'>): Envelope {
  const owners = data.owners ?? [];
  const signers = envelope.signers.map((signer) =>
    owners.includes(signer.id) ? { erasedAt: at, ...signer } : signer,
  );
  return { erasedAt: at, ...(owners.includes(OPENER) && { closedAt: at }), ...envelope, signers };
}

function signerOf({ signers }: Envelope, event: EnvelopeEvent): SignerState {
  const signer = signers.find(({ id }) => id === event.signerId);
  return signer ?? unreadable(event, 'names no signer of its envelope');
}

function challengeOf({ challenge }: SignerState, event: EnvelopeEvent): Challenge {
  return challenge ?? unreadable(event, 'answers a code that was never sent');
}

function withSigner(envelope: Envelope, changed: SignerState): Envelope {
  const signers = envelope.signers.map((signer) => (signer.id === changed.id ? changed : signer));
  return { ...envelope, signers };
}
