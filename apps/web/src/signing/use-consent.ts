import type { Api } from '@freesign/client';
import type { ConsentAnswer } from '@freesign/evidence';
import type { Language } from '@freesign/messages';
import { useEffect, useState } from 'react';
import { useErrorText } from '../language/use-error-text.ts';
import { useLanguage } from '../language/use-language.ts';

export interface Consent {
  /** The text that is shown, and so signed. While another is fetched, it is still the last one. */
  shown: ConsentAnswer | undefined;
  problem: string | undefined;
  reload: () => void;
  showEnglish: (isWanted: boolean) => void;
}

/** The consent text in the page's language, or its English original where that is asked for. */
export function useConsent(api: Api): Consent {
  const pageLanguage = useLanguage();
  const errorText = useErrorText();
  // It is asked for on a page in one language, so that the menu brings the next translation.
  const [wish, setWish] = useState<{ englishOn?: Language }>({});
  const [shown, setShown] = useState<ConsentAnswer>();
  const [failure, setFailure] = useState<{ error: unknown }>();
  useEffect(() => {
    const language = wish.englishOn === pageLanguage ? 'en' : pageLanguage;
    const path = language === 'en' ? '/api/consent' : `/api/consent?language=${language}`;
    let isCurrent = true;
    setFailure(undefined);
    api.call<ConsentAnswer>('GET', path).then(
      (answer) => isCurrent && setShown(answer),
      (error: unknown) => isCurrent && setFailure({ error }),
    );
    return () => {
      isCurrent = false;
    };
  }, [pageLanguage, wish]);
  return {
    shown,
    problem: failure && errorText(failure.error),
    reload: () => setWish({ ...wish }),
    showEnglish: (isWanted) => setWish({ englishOn: isWanted ? pageLanguage : undefined }),
  };
}
