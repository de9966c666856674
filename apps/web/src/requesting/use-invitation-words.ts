import { loadTranslator, type Language, type Translator } from '@freesign/messages';
import { useEffect, useState } from 'react';
import { useTranslations } from 'use-intl';
import { useLanguage } from '../language/use-language.ts';
import type { InvitationWords } from './invitation-text.ts';

type Loaded = Partial<Record<Language, Translator<'invitation'>>>;

/** Undefined until the invitation's words are here in the languages of all these people. */
export function useInvitationWords(
  people: readonly { language?: Language }[],
): InvitationWords | undefined {
  const own = useLanguage();
  const t = useTranslations('invitation');
  const [loaded, setLoaded] = useState<Loaded>({});
  const missing = [...new Set(people.map(({ language = own }) => language))].filter(
    (language) => language !== own && !loaded[language],
  );
  useEffect(() => {
    for (const language of missing)
      void loadTranslator(language, 'invitation')
        // A link that goes out in the sender's language is better than one that cannot go out.
        .catch(() => t)
        .then((words) => setLoaded((now) => ({ ...now, [language]: words })));
  }, [missing.join()]);
  if (missing.length > 0) return undefined;
  return (language = own) => (language === own ? t : (loaded[language] ?? t));
}
