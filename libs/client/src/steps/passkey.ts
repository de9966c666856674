import { canonicalJson, sha256, toBase64Url } from '@freesign/crypto';
import type { PasskeyOptionsAnswer } from '@freesign/evidence';
import type { AcceptedConsent, Assertion, CeremonyRecord } from '../ceremony-record.ts';
import type { SettledIntent } from '../signature-plan.ts';
import { post, type StepContext } from './context.ts';
import { newSigner, payloadOf } from './payload.ts';

/**
 * Has the device's authenticator sign a challenge, which is base64url. Undefined where it does not.
 */
export type AskPasskey = (
  challenge: string,
  offer: PasskeyOptionsAnswer,
) => Promise<Assertion | undefined>;

type PasskeyProof = Required<Pick<CeremonyRecord, 'signer' | 'payload' | 'assertion'>>;

const MAX_PROMPTS = 2;

/** Undefined where the address has no passkey, or none answers on this device. */
export async function proveWithPasskey(
  context: StepContext,
  intent: SettledIntent,
  consent: AcceptedConsent,
  ask: AskPasskey,
): Promise<PasskeyProof | undefined> {
  const offer = await post<PasskeyOptionsAnswer>(
    context,
    'webauthn/auth/options',
    'webauthn.authenticate',
    { body: { signer_email: intent.email } },
  );
  const signer = newSigner(offer, intent, consent);
  // The payload names the passkey, and its hash is the challenge. So a wrong guess at which one is
  // here costs a second prompt.
  let guess = offer.allow_credentials.at(-1)?.id;
  for (let prompts = 0; guess && prompts < MAX_PROMPTS; prompts++) {
    const payload = payloadOf(context, signer, { webauthn: { credential_id: guess } });
    const challenge = toBase64Url(sha256(canonicalJson(payload)));
    const assertion: Assertion | undefined = await ask(challenge, offer);
    if (assertion?.credential_id === guess) return { signer, payload, assertion };
    guess = assertion?.credential_id;
  }
  return undefined;
}
