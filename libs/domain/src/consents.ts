import { sha256Hex } from '@freesign/crypto';
import type { Language } from '@freesign/messages';
import { CONSENT_TRANSLATIONS, type ConsentTranslation } from './consent-translations.ts';
import { CONSENT } from './consent.ts';

/** A text that a signer can agree to. */
export interface ConsentText extends ConsentTranslation {
  text_sha256: string;
}

const ENGLISH: ConsentText = { ...CONSENT, language: 'en' };

/** Every text that was ever offered, oldest first. A signature may name any of them. */
export const CONSENT_TEXTS: readonly ConsentText[] = [
  ENGLISH,
  ...CONSENT_TRANSLATIONS.map((each) => ({ ...each, text_sha256: sha256Hex(each.text) })),
];

/** The text that is offered today. */
export function consentIn(language: Language): ConsentText {
  return CONSENT_TEXTS.findLast((each) => each.language === language) ?? ENGLISH;
}

/** The text that a payload or an evidence record names, if it is one of ours. */
export function consentNamed(version: unknown): ConsentText | undefined {
  return CONSENT_TEXTS.find((each) => each.version === version);
}
