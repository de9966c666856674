import type { ConsentAnswer } from '@freesign/evidence';
import { directionOf, languageOf } from '@freesign/messages';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useLanguage } from '../language/use-language.ts';

interface Props {
  consent: ConsentAnswer;
  onShowEnglish: (isWanted: boolean) => void;
}

/**
 * The text that the signer agrees to. A translation says that it is one, and offers the English.
 */
export function ConsentTick({ consent, onShowEnglish }: Props): ReactNode {
  const t = useTranslations('signerForm.consent');
  const pageLanguage = useLanguage();
  const language = languageOf(consent.language) ?? 'en';
  const isTranslation = language !== 'en';
  return (
    <div className="stack tight">
      <label className="tick">
        {/* A tick is for one text: another text gets a new, empty box. */}
        <input key={consent.version} type="checkbox" required data-testid="consent-checkbox" />
        <span lang={language} dir={directionOf(language)} data-testid="consent-text">
          {consent.text}
        </span>
      </label>
      {(isTranslation || pageLanguage !== 'en') && (
        <p className="hint consent-note" data-testid="consent-note">
          {t(isTranslation ? 'modelMade' : 'original')}{' '}
          <button
            type="button"
            className="quiet"
            onClick={() => onShowEnglish(isTranslation)}
            data-testid="consent-language-button"
          >
            {t(isTranslation ? 'showEnglish' : 'showTranslation')}
          </button>
        </p>
      )}
    </div>
  );
}
