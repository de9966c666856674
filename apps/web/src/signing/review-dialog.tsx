import { useEffect, useRef, type ReactNode } from 'react';

/** Something that the signer may want to change before a code is mailed. */
export interface Doubt {
  text: string;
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
            {doubt.text}
          </button>
        </li>
      ))}
      {doubts.length > LISTED && <li>and {doubts.length - LISTED} more</li>}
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
        <h2 id="review-heading">Before you sign</h2>
        {missing.length > 0 && (
          <div data-testid="missing-fields">
            <p>
              {missing.length === 1
                ? 'A required field is empty.'
                : `${missing.length} required fields are empty.`}
            </p>
            {list(missing)}
          </div>
        )}
        {covered.length > 0 && (
          <div data-testid="covered-text">
            <p>This lies over the document’s text. Whoever checks the file may be warned of it.</p>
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
          {missing.length > 0 ? 'Go back and fill in' : 'Go back and change it'}
        </button>
        <button type="button" onClick={() => onAnswer(true)} data-testid="sign-anyway-button">
          Sign as it is
        </button>
      </div>
    </dialog>
  );
}
