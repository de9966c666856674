import { useEffect, useRef, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';

/** Something that the signer may want to change before a code is mailed. */
export interface Doubt {
  label: string;
  page: number;
  show: () => void;
}

export interface Doubts {
  missing: Doubt[];
  covered: Doubt[];
}

const LISTED = 6;

/** Asks about required fields that are empty, and warns of what lies over the document's text. */
export function ReviewDialog({
  doubts: { missing, covered },
  onAnswer,
}: {
  doubts: Doubts;
  onAnswer: (goesOn: boolean) => void;
}): ReactNode {
  const t = useTranslations('signing.review');
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const goBackTo = (doubt: Doubt | undefined): void => {
    // Closing gives the focus back, so it comes before the focus moves to the field.
    dialog.current?.close();
    doubt?.show();
  };
  const list = (doubts: Doubt[]): ReactNode => (
    <ul className="plain doubts">
      {doubts.slice(0, LISTED).map((doubt, i) => (
        <li key={i}>
          <button type="button" className="quiet" onClick={() => goBackTo(doubt)}>
            {t('place', { label: doubt.label, page: doubt.page })}
          </button>
        </li>
      ))}
      {doubts.length > LISTED && <li>{t('more', { count: doubts.length - LISTED })}</li>}
    </ul>
  );
  return (
    <dialog
      ref={dialog}
      className="card"
      aria-labelledby="review-heading"
      onClose={() => onAnswer(false)}
      data-testid="review-modal"
    >
      <div className="stack">
        <h2 id="review-heading">{t('heading')}</h2>
        {missing.length > 0 && (
          <div data-testid="missing-fields">
            <p>{t('missing', { count: missing.length })}</p>
            {list(missing)}
          </div>
        )}
        {covered.length > 0 && (
          <div data-testid="covered-text">
            <p>{t('covered')}</p>
            {list(covered)}
          </div>
        )}
        <button
          type="button"
          className="primary"
          autoFocus
          onClick={() => goBackTo(missing[0] ?? covered[0])}
          data-testid="review-back-button"
        >
          {missing.length > 0 ? t('backToFill') : t('backToChange')}
        </button>
        <button type="button" onClick={() => onAnswer(true)} data-testid="sign-anyway-button">
          {t('signAnyway')}
        </button>
      </div>
    </dialog>
  );
}
