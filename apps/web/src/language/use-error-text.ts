import { useCallback } from 'react';
import { useLocale, useMessages } from 'use-intl';
import { editionOf } from './edition.ts';
import { englishOf, errorText } from './error-text.ts';
import { useFindingText } from './findings/finding-text.tsx';

/**
 * Says anything that was thrown, or a warning with a code and a message, in the reader's language.
 * Show the text in `Problem` or `ErrorText`.
 */
export function useErrorText(): (error: unknown) => string {
  const locale = useLocale();
  const messages = useMessages();
  const findingText = useFindingText();
  return useCallback(
    (error) =>
      // In English an error's own sentence is the most exact one.
      editionOf(locale) === 'en'
        ? englishOf(error)
        : errorText(error, { locale, messages, findingText }),
    // `findingText` is new at each rendering, but says the same while these two stay.
    [locale, messages],
  );
}
