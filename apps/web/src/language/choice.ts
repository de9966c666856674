import { acceptedLanguage, languageOf, regionalLocale, type Language } from '@freesign/messages';

/** What the person picked in the menu. */
export const CHOSEN_COOKIE = 'language';
/** What a link asked for. Pages rewrite their address, and a reload must not lose it. */
export const LINKED_COOKIE = 'link-language';

export interface Wishes {
  chosen?: string | null;
  /** This request's `?lang=`. */
  linked?: string | null;
  linkedEarlier?: string | null;
  accepted?: string | null;
}

export interface Choice {
  language: Language;
  /** With the visitor's region, for dates and numbers. */
  locale: string;
  /** Whether only a link stands for this language, so that it has to be remembered. */
  isFromLink: boolean;
}

/** The person's own choice, then a link's, then the browser's. */
export function chooseLanguage({ chosen, linked, linkedEarlier, accepted }: Wishes): Choice {
  const otherwise = languageOf(linkedEarlier) ?? acceptedLanguage(accepted);
  const own = languageOf(chosen);
  const language = own ?? languageOf(linked) ?? otherwise;
  return {
    language,
    locale: regionalLocale(language, accepted),
    isFromLink: !own && language !== otherwise,
  };
}
