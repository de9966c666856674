import { isLanguage, LANGUAGE_NAMES, LANGUAGES } from '@freesign/messages';
import { use, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { SwitchLanguage } from './provider.tsx';
import { useLanguage } from './use-language.ts';

/** A globe, which needs no language to be found, under the browser's own list. */
export function LanguageMenu({ testId }: { testId: string }): ReactNode {
  const t = useTranslations('frame.language');
  const language = useLanguage();
  const switchTo = use(SwitchLanguage);
  const [picked, setPicked] = useState<string>();
  const [hasFailed, setFailed] = useState(false);
  const pick = (value: string): void => {
    if (!isLanguage(value)) return;
    setPicked(value);
    setFailed(false);
    switchTo(value)
      .catch(() => setFailed(true))
      .finally(() => setPicked((now) => (now === value ? undefined : now)));
  };
  return (
    <>
      <span className="language-menu">
        <svg className="icon" viewBox="0 0 24 24" aria-hidden="true">
          <circle cx="12" cy="12" r="9" />
          <ellipse cx="12" cy="12" rx="4" ry="9" />
          <path d="M3 12h18" />
        </svg>
        <span aria-hidden="true" translate="no">
          {LANGUAGE_NAMES[language]}
        </span>
        <select
          aria-label={t('label')}
          title={t('label')}
          value={picked ?? language}
          onChange={({ target }) => pick(target.value)}
          data-testid={testId}
        >
          {LANGUAGES.map((each) => (
            <option key={each} value={each} lang={each} translate="no">
              {LANGUAGE_NAMES[each]}
            </option>
          ))}
        </select>
      </span>
      {hasFailed && (
        <p className="notice fail" role="alert">
          {t('notLoaded')}
        </p>
      )}
    </>
  );
}
