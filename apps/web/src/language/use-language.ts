import { languageOf, type Language } from '@freesign/messages';
import { useLocale } from 'use-intl';

/** The page's language, as the API takes it. `useLocale` adds the visitor's region. */
export function useLanguage(): Language {
  return languageOf(useLocale()) ?? 'en';
}
