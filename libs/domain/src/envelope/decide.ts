import { hashJson, slimJwk, type P256Jwk } from '@freesign/crypto';
import { judgeGuess } from '../challenge.ts';
import { refuse, secondsAfter, type Decider } from '../decider.ts';
import type { Anchor, EnvelopeEvent, Invitation, Seal, Signature } from './events.ts';
import { evolveEnvelope } from './evolve.ts';
import { checkFinalPayload, type FinalClaim } from './payloads.ts';
import {
  admit,
  mayFinalize,
  maySeal,
  maySign,
  mustBeOpen,
  type SealIntent,
  type SignIntent,
} from './rules.ts';
import { existing, type Envelope, type EnvelopeState } from './state.ts';

type Command<Type extends string, Details> = { type: Type; now: string } & Details;

export type EnvelopeCommand =
  | Command<
      'create',
      {
        id: string;
        documentSha256: string;
        lifeSeconds: number;
        sessionKey?: P256Jwk;
        invitation?: Invitation;
      }
    >
  | Command<'bindSession', { sessionKey: P256Jwk }>
  | Command<'addSigner', { newSignerId: string; emailHmac: string }>
  | Command<
      'recordCode',
      {
        newSignerId: string;
        emailHmac: string;
        challengeId: string;
        codeHmac: string;
        lifeSeconds: number;
      }
    >
  | Command<'guessCode', { signerId: string; emailHmac: string; codeHmac: string }>
  | Command<
      'sign',
      SignIntent & {
        isSignatureValid: boolean;
        record: Omit<Signature, 'payload_hash' | 'canonical_payload'>;
        encrypted: string;
      }
    >
  | Command<
      'seal',
      SealIntent & { seal: Omit<Seal, 'variant' | 'byterange_sha256'>; encrypted: string }
    >
  | Command<'updateAnchor', { anchor: Anchor }>
  | Command<
      'finalize',
      FinalClaim & {
        signerId: string;
        signature: string;
        isSignatureValid: boolean;
        encrypted: string;
      }
    >;

type Of<Type> = Extract<EnvelopeCommand, { type: Type }>;

function create(state: EnvelopeState, { id, now, ...command }: Of<'create'>): EnvelopeEvent[] {
  if (state) refuse('envelope_exists', 'An envelope with this id exists already.');
  const data = {
    envelope_id: id,
    document_sha256: command.documentSha256,
    expires_at: secondsAfter(now, command.lifeSeconds),
    session_pubkey_jwk: command.sessionKey ? slimJwk(command.sessionKey) : null,
    invitation: command.invitation,
  };
  return [{ type: 'envelope.created', at: now, data }];
}

function bindSession(envelope: Envelope, { sessionKey, now }: Of<'bindSession'>): EnvelopeEvent[] {
  if (envelope.session)
    refuse('session_already_bound', 'Another browser has opened this envelope. Start a new one.');
  mustBeOpen(envelope, now);
  return [{ type: 'session.bound', at: now, data: { session_pubkey_jwk: slimJwk(sessionKey) } }];
}

function addSigner(
  envelope: Envelope,
  { newSignerId, emailHmac, now }: Of<'addSigner'>,
): EnvelopeEvent[] {
  if (admit(envelope, emailHmac, now)) return [];
  return [
    { type: 'signer.added', at: now, signerId: newSignerId, data: { email_hmac: emailHmac } },
  ];
}

function recordCode(
  envelope: Envelope,
  { emailHmac, now, ...command }: Of<'recordCode'>,
): EnvelopeEvent[] {
  const signerId = admit(envelope, emailHmac, now)?.id ?? command.newSignerId;
  const expires_at = secondsAfter(now, command.lifeSeconds);
  const data = {
    email_hmac: emailHmac,
    otp_challenge_id: command.challengeId,
    code_hmac: command.codeHmac,
    expires_at,
  };
  return [{ type: 'otp.sent', at: now, signerId, data }];
}

function guessCode(
  envelope: Envelope,
  { signerId, emailHmac, codeHmac, now }: Of<'guessCode'>,
): EnvelopeEvent[] {
  const challenge = envelope.signers.find(
    (signer) => signer.id === signerId && signer.emailHmac === emailHmac,
  )?.challenge;
  if (!challenge)
    refuse('otp_not_found', 'No code was sent to this signer and address. Ask for one.');
  const outcome = judgeGuess(challenge, codeHmac, now);
  if (outcome === 'repeat') return [];
  mustBeOpen(envelope, now);
  return [
    {
      type: outcome === 'right' ? 'otp.verified' : 'otp.failed',
      at: now,
      signerId,
      data: { otp_challenge_id: challenge.id },
    },
  ];
}

function sign(envelope: Envelope, command: Of<'sign'>): EnvelopeEvent[] {
  const payload = maySign(envelope, command);
  if (!command.isSignatureValid)
    refuse(
      'signature_mismatch',
      "The signature is not this key's over the payload's canonical JSON.",
    );
  const data = { ...command.record, payload_hash: hashJson(payload), canonical_payload: payload };
  return [
    {
      type: 'envelope.signed',
      at: command.now,
      signerId: command.signerId,
      data,
      encrypted: command.encrypted,
    },
  ];
}

function seal(envelope: Envelope, command: Of<'seal'>): EnvelopeEvent[] {
  if (maySeal(envelope, command).isRepeat) return [];
  const data = {
    ...command.seal,
    variant: command.variant,
    byterange_sha256: command.byteRangeSha256,
  };
  return [
    {
      type: 'envelope.sealed',
      at: command.now,
      signerId: command.signerId,
      data,
      encrypted: command.encrypted,
    },
  ];
}

const progressOf = ({ status, abandoned }: Anchor): number =>
  status === 'confirmed' ? 3 : abandoned ? 2 : status === 'pending' ? 1 : 0;

/** An anchor only moves forward, so that two processes that do the same job record it once. */
function updateAnchor(envelope: Envelope, { anchor, now }: Of<'updateAnchor'>): EnvelopeEvent[] {
  for (const signer of envelope.signers) {
    const current = signer.seals.find((each) => each.anchor.id === anchor.id)?.anchor;
    if (!current) continue;
    const isLongerProof =
      anchor.status === 'pending' &&
      (anchor.proof_base64?.length ?? 0) > (current.proof_base64?.length ?? 0);
    const isProgress =
      progressOf(anchor) > progressOf(current) || (progressOf(current) === 1 && isLongerProof);
    return isProgress
      ? [{ type: 'anchor.updated', at: now, signerId: signer.id, data: { anchor } }]
      : [];
  }
  return refuse('anchor_not_found', 'This envelope has no such anchor.');
}

function finalize(envelope: Envelope, command: Of<'finalize'>): EnvelopeEvent[] {
  const { signature } = mayFinalize(envelope, command.signerId);
  const final_payload = checkFinalPayload(envelope, signature.payload_hash, command);
  if (!command.isSignatureValid)
    refuse(
      'final_signature_mismatch',
      'Sign the final payload with the key that was used for /sign.',
    );
  const data = {
    final_pdf_sha256: command.finalPdfSha256,
    final_payload,
    final_signature_base64url: command.signature,
    verification_code: signature.verification_code,
  };
  return [
    {
      type: 'envelope.finalized',
      at: command.now,
      signerId: command.signerId,
      data,
      encrypted: command.encrypted,
    },
  ];
}

const STEPS = { bindSession, addSigner, recordCode, guessCode, sign, seal, updateAnchor, finalize };

export const envelopeDecider: Decider<EnvelopeState, EnvelopeCommand, EnvelopeEvent> = {
  initial: undefined,
  evolve: evolveEnvelope,
  decide: (state, command) =>
    command.type === 'create'
      ? create(state, command)
      : STEPS[command.type](existing(state), command as never),
};
