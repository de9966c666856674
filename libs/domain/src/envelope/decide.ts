import { hashJson, slimJwk } from '@freesign/crypto';
import { judgeGuess } from '../challenge.ts';
import { refuse, secondsAfter, type Decider } from '../decider.ts';
import type {
  AddSigner,
  BindSession,
  Create,
  EnvelopeCommand,
  Finalize,
  GuessCode,
  RecordCode,
  RecordSeal,
  Sign,
  UpdateAnchor,
} from './commands.ts';
import type { Anchor, EnvelopeEvent } from './events.ts';
import { evolveEnvelope } from './evolve.ts';
import { moveCode } from './moved-code.ts';
import { checkFinalPayload } from './payloads.ts';
import { admit, mayFinalize, maySeal, maySign, mustBeOpen } from './rules.ts';
import { existing, mustNotBeClosed, type Envelope, type EnvelopeState } from './state.ts';

/** One signing ceremony: prove an address, sign, seal and finalize. */
export const envelopeDecider: Decider<EnvelopeState, EnvelopeCommand, EnvelopeEvent> = {
  initial: undefined,
  decide,
  evolve: evolveEnvelope,
};

function decide(state: EnvelopeState, command: EnvelopeCommand): EnvelopeEvent[] {
  if (command.type === 'create') return create(state, command);
  const envelope = existing(state);
  // An anchor names nobody, and the files that people hold still want its proof.
  if (command.type !== 'updateAnchor') mustNotBeClosed(envelope);
  switch (command.type) {
    case 'bindSession':
      return bindSession(envelope, command);
    case 'addSigner':
      return addSigner(envelope, command);
    case 'recordCode':
      return recordCode(envelope, command);
    case 'guessCode':
      return guessCode(envelope, command);
    case 'moveCode':
      return moveCode(envelope, command);
    case 'sign':
      return sign(envelope, command);
    case 'seal':
      return seal(envelope, command);
    case 'updateAnchor':
      return updateAnchor(envelope, command);
    case 'finalize':
      return finalize(envelope, command);
  }
}

function create(state: EnvelopeState, command: Create): EnvelopeEvent[] {
  if (state) refuse('envelope_exists', 'An envelope with this id exists already.');
  const data = {
    envelope_id: command.id,
    document_sha256: command.documentSha256,
    expires_at: secondsAfter(command.now, command.lifeSeconds),
    session_pubkey_jwk: command.sessionKey ? slimJwk(command.sessionKey) : null,
    invitation: command.invitation,
    ...(command.listed === false && { listed: command.listed }),
  };
  return [{ type: 'envelope.created', at: command.now, data }];
}

function bindSession(envelope: Envelope, { sessionKey, now }: BindSession): EnvelopeEvent[] {
  if (envelope.session) {
    refuse('session_already_bound', 'Another browser has opened this envelope. Start a new one.');
  }
  mustBeOpen(envelope, now);
  return [{ type: 'session.bound', at: now, data: { session_pubkey_jwk: slimJwk(sessionKey) } }];
}

function addSigner(envelope: Envelope, command: AddSigner): EnvelopeEvent[] {
  const { newSignerId: signerId, emailHmac, now } = command;
  const known = admit(envelope, emailHmac, now);
  if (known) return [];
  return [{ type: 'signer.added', at: now, signerId, data: { email_hmac: emailHmac } }];
}

function recordCode(envelope: Envelope, command: RecordCode): EnvelopeEvent[] {
  const { emailHmac, now } = command;
  const known = admit(envelope, emailHmac, now);
  const data = {
    email_hmac: emailHmac,
    otp_challenge_id: command.challengeId,
    code_hmac: command.codeHmac,
    expires_at: secondsAfter(now, command.lifeSeconds),
  };
  return [{ type: 'otp.sent', at: now, signerId: known?.id ?? command.newSignerId, data }];
}

function guessCode(envelope: Envelope, command: GuessCode): EnvelopeEvent[] {
  const { signerId, emailHmac, codeHmac, now } = command;
  const signer = envelope.signers.find(({ id }) => id === signerId);
  if (!signer?.challenge || signer.emailHmac !== emailHmac) {
    refuse('otp_not_found', 'No code was sent to this signer and address. Ask for one.');
  }
  const outcome = judgeGuess(signer.challenge, codeHmac, now);
  if (outcome === 'repeat') return [];
  mustBeOpen(envelope, now);
  const type = outcome === 'right' ? 'otp.verified' : 'otp.failed';
  return [{ type, at: now, signerId, data: { otp_challenge_id: signer.challenge.id } }];
}

function sign(envelope: Envelope, command: Sign): EnvelopeEvent[] {
  const { signerId, now, encrypted } = command;
  const payload = maySign(envelope, command);
  if (!command.isSignatureValid) {
    refuse(
      'signature_mismatch',
      "The signature is not this key's over the payload's canonical JSON.",
    );
  }
  const data = { ...command.record, payload_hash: hashJson(payload), canonical_payload: payload };
  return [{ type: 'envelope.signed', at: now, signerId, data, encrypted }];
}

function seal(envelope: Envelope, command: RecordSeal): EnvelopeEvent[] {
  const { signerId, variant, now, encrypted } = command;
  const { isRepeat } = maySeal(envelope, command);
  if (isRepeat) return [];
  const data = { ...command.seal, variant, byterange_sha256: command.byteRangeSha256 };
  return [{ type: 'envelope.sealed', at: now, signerId, data, encrypted }];
}

/** An anchor only moves forward, so that two processes that do the same job record it once. */
function updateAnchor(envelope: Envelope, { anchor, now }: UpdateAnchor): EnvelopeEvent[] {
  for (const signer of envelope.signers) {
    const current = signer.seals.find((each) => each.anchor.id === anchor.id)?.anchor;
    if (!current) continue;
    if (!isProgress(current, anchor)) return [];
    return [{ type: 'anchor.updated', at: now, signerId: signer.id, data: { anchor } }];
  }
  return refuse('anchor_not_found', 'This envelope has no such anchor.');
}

const ANCHOR_STAGES = ['deferred', 'pending', 'abandoned', 'confirmed'] as const;

function stageOf({ status, abandoned }: Anchor): (typeof ANCHOR_STAGES)[number] {
  return abandoned && status !== 'confirmed' ? 'abandoned' : status;
}

function isProgress(current: Anchor, next: Anchor): boolean {
  if (ANCHOR_STAGES.indexOf(stageOf(next)) > ANCHOR_STAGES.indexOf(stageOf(current))) return true;
  const isLongerProof = (next.proof_base64?.length ?? 0) > (current.proof_base64?.length ?? 0);
  return stageOf(current) === 'pending' && next.status === 'pending' && isLongerProof;
}

function finalize(envelope: Envelope, command: Finalize): EnvelopeEvent[] {
  const { signerId, now, encrypted } = command;
  const { signature } = mayFinalize(envelope, signerId);
  const finalPayload = checkFinalPayload(envelope, signature.payload_hash, command);
  if (!command.isSignatureValid) {
    refuse(
      'final_signature_mismatch',
      'Sign the final payload with the key that was used for /sign.',
    );
  }
  const data = {
    final_pdf_sha256: command.finalPdfSha256,
    final_payload: finalPayload,
    final_signature_base64url: command.signature,
    verification_code: signature.verification_code,
  };
  return [{ type: 'envelope.finalized', at: now, signerId, data, encrypted }];
}
