import type { Translator } from '@freesign/messages';
import type { Suggestion } from '@freesign/pdf';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { boxStyle } from '../document/box-style.ts';

/** What accepting a suggestion does. A file has one signature field for each signature. */
export function offerOf(
  { kind, field }: Suggestion,
  signsAgain: boolean,
  t: Translator<'filling'>,
): string {
  if (kind !== 'signature' || !signsAgain) return t(`offers.${kind}`);
  return t(field === undefined ? 'offers.signatureToo' : 'offers.signatureInstead');
}

/** A place where the document asks for something, which one tap fills. */
export function SuggestionButton({
  suggestion,
  signsAgain,
  onAccept,
}: {
  suggestion: Suggestion;
  signsAgain: boolean;
  onAccept: () => void;
}): ReactNode {
  const t = useTranslations('filling');
  const { kind, label, placement } = suggestion;
  const offer = offerOf(suggestion, signsAgain, t);
  return (
    <button
      type="button"
      className="suggestion"
      style={boxStyle(placement)}
      aria-label={t('offerAt', { offer, label })}
      onClick={onAccept}
      data-testid={`suggestion-${kind}`}
    >
      <span>{offer}</span>
    </button>
  );
}
