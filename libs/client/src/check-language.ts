import { refuse } from '@freesign/domain';
import { isLanguage, LANGUAGES, type Language } from '@freesign/messages';

/** Refuses a language that has no catalogue. */
export function checkLanguage(language: string | undefined): Language | undefined {
  if (language === undefined || isLanguage(language)) return language;
  return refuse('invalid_language', `The language must be one of ${LANGUAGES.join(', ')}.`);
}
