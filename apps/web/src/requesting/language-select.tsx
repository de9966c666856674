import { languageOf, LANGUAGE_NAMES, LANGUAGES, type Language } from '@freesign/messages';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';

interface Props {
  value: Language | undefined;
  onChange: (language: Language | undefined) => void;
  testId: string;
}

/** Without a choice, mails are in the sender's language, and pages in the browser's. */
export function LanguageSelect({ value, onChange, testId }: Props): ReactNode {
  const t = useTranslations('composing');
  return (
    <label className="recipient-language">
      {t('signers.language')}
      <select
        value={value ?? ''}
        onChange={({ target }) => onChange(languageOf(target.value))}
        data-testid={testId}
      >
        <option value="">{t('signers.sameLanguage')}</option>
        {LANGUAGES.map((language) => (
          <option key={language} value={language} lang={language} translate="no">
            {LANGUAGE_NAMES[language]}
          </option>
        ))}
      </select>
    </label>
  );
}
