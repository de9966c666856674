import type { Suggestion } from '@freesign/pdf';
import type { ReactNode } from 'react';
import { boxStyle } from '../document/box-style.ts';

const OFFERS = { signature: 'Sign here', date: 'Add date', initials: 'Initial', name: 'Add name' };

/** What accepting a suggestion does. A file has one signature field for each signature. */
export function offerOf({ kind, field }: Suggestion, signsAgain: boolean): string {
  if (kind !== 'signature' || !signsAgain) return OFFERS[kind];
  return `${OFFERS[kind]} ${field === undefined ? 'too' : 'instead'}`;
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
  const { kind, label, placement } = suggestion;
  const offer = offerOf(suggestion, signsAgain);
  return (
    <button
      type="button"
      className="suggestion"
      style={boxStyle(placement)}
      aria-label={`${offer}: ${label}`}
      onClick={onAccept}
      data-testid={`suggestion-${kind}`}
    >
      <span>{offer}</span>
    </button>
  );
}
