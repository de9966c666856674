import type { Intent } from '@freesign/client';
import { languageOf } from '@freesign/messages';
import { useLocale } from 'use-intl';
import { useLanguage } from '../language/use-language.ts';

/**
 * The language of what a signature writes into the file. Dates are written as the device writes
 * them, even in a language that we lack, unless the menu or a link has chosen another.
 */
export function useSigningLanguage(): Pick<Intent, 'language' | 'locale'> {
  const language = useLanguage();
  const locale = useLocale();
  const ofDevice = languageOf(new Intl.DateTimeFormat().resolvedOptions().locale) ?? 'en';
  return { language, locale: ofDevice === language ? undefined : locale };
}
