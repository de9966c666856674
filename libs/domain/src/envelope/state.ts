import type { P256Jwk } from '@freesign/crypto';
import type { Challenge } from '../challenge.ts';
import { refuse } from '../decider.ts';
import type { EnvelopeEvent, Finalization, Invitation, Seal, Signature } from './events.ts';

/** An event's data, with its time and its unserved part. */
export type Recorded<Data> = Data & { at: string; encrypted?: string };

export interface SignerState {
  id: string;
  emailHmac: string;
  challenge?: Challenge;
  signature?: Recorded<Signature & { request_fingerprint?: object }>;
  seals: Recorded<Seal>[];
}

export interface Envelope {
  id: string;
  documentSha256: string;
  createdAt: string;
  updatedAt: string;
  expiresAt: string;
  session?: { key: P256Jwk; boundAt: string };
  invitation?: Invitation;
  signers: SignerState[];
  final?: Recorded<Finalization> & { signerId: string };
}

export type EnvelopeState = Envelope | undefined;

export const ENVELOPE_STATUSES = ['draft', 'otp_sent', 'signed', 'finalized', 'expired'] as const;

export function envelopeStatus(
  envelope: Envelope,
  now: string,
): (typeof ENVELOPE_STATUSES)[number] {
  if (envelope.final) return 'finalized';
  if (envelope.signers.some(({ signature }) => signature)) return 'signed';
  if (now > envelope.expiresAt) return 'expired';
  return envelope.signers.some(({ challenge }) => challenge) ? 'otp_sent' : 'draft';
}

export function existing(state: EnvelopeState): Envelope {
  return state ?? refuse('not_found', 'There is no envelope with this id.');
}

export function evolveEnvelope(state: EnvelopeState, event: EnvelopeEvent): EnvelopeState {
  const { at, encrypted } = event;
  if (event.type === 'envelope.created') {
    const {
      envelope_id: id,
      document_sha256,
      expires_at,
      session_pubkey_jwk: key,
      invitation,
    } = event.data;
    const session = key ? { key, boundAt: at } : undefined;
    return {
      id,
      documentSha256: document_sha256,
      createdAt: at,
      updatedAt: at,
      expiresAt: expires_at,
      session,
      invitation,
      signers: [],
    };
  }
  const envelope = { ...existing(state), updatedAt: at };
  if (event.type === 'session.bound')
    return { ...envelope, session: { key: event.data.session_pubkey_jwk, boundAt: at } };
  if (event.type === 'envelope.finalized')
    return { ...envelope, final: { ...event.data, at, encrypted, signerId: event.signerId! } };

  const signers = [...envelope.signers];
  if ('email_hmac' in event.data && !signers.some(({ id }) => id === event.signerId)) {
    signers.push({ id: event.signerId!, emailHmac: event.data.email_hmac, seals: [] });
  }
  return {
    ...envelope,
    signers: signers.map((signer) =>
      signer.id === event.signerId ? evolveSigner(signer, event) : signer,
    ),
  };
}

function evolveSigner(
  signer: SignerState,
  { type, data, at, encrypted }: EnvelopeEvent,
): SignerState {
  switch (type) {
    case 'otp.sent':
      return {
        ...signer,
        challenge: {
          id: data.otp_challenge_id,
          codeHmac: data.code_hmac,
          expiresAt: data.expires_at,
          failures: 0,
        },
      };
    case 'otp.failed':
      return {
        ...signer,
        challenge: { ...signer.challenge!, failures: signer.challenge!.failures + 1 },
      };
    case 'otp.verified':
      return { ...signer, challenge: { ...signer.challenge!, verifiedAt: at } };
    case 'envelope.signed':
      return { ...signer, signature: { ...data, at, encrypted } };
    case 'envelope.sealed':
      return { ...signer, seals: [...signer.seals, { ...data, at, encrypted }] };
    case 'anchor.updated':
      return {
        ...signer,
        seals: signer.seals.map((seal) =>
          seal.anchor.id === data.anchor.id ? { ...seal, anchor: data.anchor } : seal,
        ),
      };
    default:
      return signer;
  }
}
