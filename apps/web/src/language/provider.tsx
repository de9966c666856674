'use client';
import { directionOf, regionalLocale, type Language } from '@freesign/messages';
import { createContext, use, useEffect, useRef, useState, type ReactNode } from 'react';
import { IntlProvider } from 'use-intl';
import { isFramed } from '../device/framing.ts';
import { CHOSEN_COOKIE, LINKED_COOKIE, type Choice } from './choice.ts';
import { editionOf, type Selection } from './edition.ts';
import { fetchMessages, firstMessages, loadedMessages } from './page-messages.ts';

const YEAR = 365 * 24 * 3600;

/** Changes the page's language. It fails if the messages cannot be fetched. */
export const SwitchLanguage = createContext<(language: Language) => Promise<void>>(() =>
  Promise.resolve(),
);

/** Without a time, it lasts until the browser is closed. */
function setCookie(name: string, language: Language, seconds?: number): void {
  const life = seconds ? `; max-age=${seconds}` : '';
  document.cookie = `${name}=${language}; path=/; samesite=lax${life}`;
}

interface Props {
  first: Choice;
  selection: Selection;
  children: ReactNode;
}

/**
 * Gives the page its messages. A change of language asks the server for no page, so that an open
 * document, a draft and a ceremony stay as they are.
 */
export function LanguageProvider({ first, selection, children }: Props): ReactNode {
  const [locale, setLocale] = useState(first.locale);
  const wanted = useRef(first.language);
  const [timeZone] = useState(() => new Intl.DateTimeFormat().resolvedOptions().timeZone);
  const edition = editionOf(locale);
  const messages = loadedMessages(edition) ?? use(firstMessages(edition, selection));

  useEffect(() => {
    if (first.isFromLink && !isFramed()) setCookie(LINKED_COOKIE, first.language);
  }, []);

  const switchTo = async (language: Language): Promise<void> => {
    wanted.current = language;
    const next = regionalLocale(language, navigator.languages.join());
    await fetchMessages(editionOf(next), selection);
    if (wanted.current !== language) return;
    setCookie(CHOSEN_COOKIE, language, YEAR);
    Object.assign(document.documentElement, { lang: language, dir: directionOf(language) });
    setLocale(next);
  };
  return (
    <SwitchLanguage value={switchTo}>
      <IntlProvider {...{ locale, messages, timeZone }}>{children}</IntlProvider>
    </SwitchLanguage>
  );
}
