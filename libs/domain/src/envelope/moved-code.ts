// A signature is tied to its envelope's document, so a turn needs a new envelope whenever someone
// else has signed meanwhile. The code moves along, and nobody types it twice.
import { hashJson, slimJwk, type P256Jwk } from '@freesign/crypto';
import { refuse, secondsAfter } from '../decider.ts';
import type { EnteredCode, MoveCode } from './commands.ts';
import type { EnvelopeEvent } from './events.ts';
import { admit } from './rules.ts';
import type { Envelope, EnvelopeState } from './state.ts';

/** Counted from when the code was entered, so moving it on and on does not keep it alive. */
const SIGNER_CODE_SECONDS = 24 * 3600;

/** Names a session key, however its JWK was written. */
export const sessionKeyHash = (key: P256Jwk): string => hashJson(slimJwk(key));

/** `cause` is a sentence. The way on is always the same. */
export function refuseMove(cause: string): never {
  return refuse('otp_not_movable', `${cause} Ask for a new code.`);
}

/** The code that an address has entered in an earlier envelope of the same request. */
export function codeEnteredIn(
  source: EnvelopeState,
  { requestId, emailHmac }: { requestId: string; emailHmac: string },
): EnteredCode {
  const challenge = source?.signers.find((signer) => signer.emailHmac === emailHmac)?.challenge;
  if (!source?.session || source.invitation?.request_id !== requestId || !challenge?.verifiedAt) {
    refuseMove('That envelope holds no code that this signer entered for this request.');
  }
  return {
    from: source.id,
    challengeId: challenge.id,
    verifiedAt: challenge.verifiedAt,
    sessionKeyHash: sessionKeyHash(source.session.key),
    lifeSeconds: SIGNER_CODE_SECONDS,
  };
}

/** Only to the invited address, on the device where the code was entered, and while it is fresh. */
export function moveCode(envelope: Envelope, command: MoveCode): EnvelopeEvent[] {
  const { emailHmac, code, now } = command;
  if (!envelope.invitation) refuseMove('A code moves only to an envelope of a request.');
  const known = admit(envelope, emailHmac, now);
  if (!envelope.session || sessionKeyHash(envelope.session.key) !== code.sessionKeyHash) {
    refuseMove('That code was entered under another session key.');
  }
  if (known?.challenge?.id === code.challengeId) return [];
  if (now > secondsAfter(code.verifiedAt, code.lifeSeconds)) {
    refuseMove('That code was entered too long ago.');
  }
  const data = {
    email_hmac: emailHmac,
    otp_challenge_id: code.challengeId,
    otp_verified_at: code.verifiedAt,
    from: code.from,
  };
  return [{ type: 'otp.moved', at: now, signerId: known?.id ?? command.newSignerId, data }];
}
