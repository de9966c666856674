import type { Api, Intent } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import type { ConsentAnswer } from '@freesign/evidence';
import { say, type Asker } from '../terminal.ts';
import type { SignOptions } from './options.ts';

/** The server's terms, once they allow this signature and the signer has agreed to them. */
export async function obtainConsent(
  api: Api,
  intent: Intent,
  options: SignOptions,
  questions: Asker,
): Promise<ConsentAnswer> {
  const consent = await api.call<ConsentAnswer>('GET', '/api/consent');
  if (intent.variant && !consent.signature_variants.includes(intent.variant))
    throw new FreeSignError(
      'variant_disabled',
      'This server makes no platform seals. Leave --platform-seal out.',
    );
  if (!options.acceptConsent) await askConsent(consent, questions);
  return consent;
}

async function askConsent({ text }: ConsentAnswer, questions: Asker): Promise<void> {
  say('', text, '');
  const answer = await questions.ask('Do you agree? [yes/no]');
  if (/^y(es)?$/i.test(answer ?? '')) return;
  throw new FreeSignError(
    'consent_required',
    'Nothing was signed. Answer yes, or add --accept-consent.',
  );
}
