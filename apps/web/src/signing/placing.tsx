import type { DocumentSummary, Intent, Placement, SignatureTarget } from '@freesign/client';
import { useState, type ReactNode } from 'react';
import { MOVING_HINT, PageBox } from '../preview/page-box.tsx';
import { Preview } from '../preview/preview.tsx';
import type { OpenedDocument } from './open-document.ts';
import { StampPreview } from './stamp-preview.tsx';

const RESTRICTIONS = {
  signed:
    'This PDF is signed already. Only your signature is added, ' +
    'so that the earlier ones stay valid.',
  certified:
    'This PDF is certified. Your signature can show only in a field that its author provided.',
  reader_extended:
    'This PDF has Adobe Reader extensions. Only your signature is added, ' +
    'so that they keep working.',
  permissions:
    'The author of this PDF allows signing and no other change, so only your signature is added.',
};

function placementOf(
  target: SignatureTarget | undefined,
  { emptyFields }: DocumentSummary,
): Placement | undefined {
  if (target && 'field' in target)
    return emptyFields.find(({ name }) => name === target.field)?.placement;
  return target && 'placement' in target ? target.placement : undefined;
}

/** The preview, with the signature where it will land. */
export function Placing({
  opened,
  intent,
  onTarget,
}: {
  opened: OpenedDocument;
  intent: Intent;
  onTarget: (target: SignatureTarget) => void;
}): ReactNode {
  const { summary, document } = opened;
  const { target } = intent;
  const placement = placementOf(target, summary);
  const [page, setPage] = useState(placement?.page ?? summary.pageCount);
  const isMovable = target && 'placement' in target;
  const go = (next: SignatureTarget): void => {
    onTarget(next);
    setPage(placementOf(next, summary)?.page ?? page);
  };
  const { restriction, newField, newVisibleField } = summary.allowance;
  const moveToThisPage = (): void => {
    void document.defaultTarget(page).then(go);
  };
  const choose = (option: string): void => {
    if (option) go({ field: option.slice('field:'.length) });
    else if (newVisibleField) moveToThisPage();
    else go({ invisible: true });
  };
  return (
    <section className="stack tight" aria-label="Document">
      {restriction && <p className="notice">{RESTRICTIONS[restriction]}</p>}
      {summary.emptyFields.length > 0 && (
        <label className="field">
          This PDF has signature fields. Where do you sign?
          <select
            value={target && 'field' in target ? `field:${target.field}` : ''}
            onChange={({ target: { value } }) => choose(value)}
            data-testid="signature-field-select"
          >
            {newField && (
              <option value="">
                {newVisibleField ? 'At a place that I choose' : 'Without showing on a page'}
              </option>
            )}
            {summary.emptyFields.map(({ name, placement: at }) => (
              <option key={name} value={`field:${name}`}>
                In “{name}” ({at ? `page ${at.page}` : 'not shown on a page'})
              </option>
            ))}
          </select>
        </label>
      )}
      <Preview file={opened.file} password={opened.password} page={page} onPage={setPage}>
        {placement?.page === page && (
          <PageBox
            box={placement}
            label="Your signature"
            testId="signature-box"
            onChange={isMovable ? (box) => onTarget({ placement: { ...box, page } }) : undefined}
          >
            <StampPreview intent={intent} />
          </PageBox>
        )}
      </Preview>
      {!placement && (
        <p className="hint">
          Your signature will not show on a page. PDF readers list it in their signature panel.
        </p>
      )}
      {isMovable && placement?.page === page && (
        <p className="hint">The blue box is your signature. {MOVING_HINT}</p>
      )}
      {placement && placement.page !== page && (
        <div className="row apart">
          <span className="hint">Your signature is on page {placement.page}.</span>
          {isMovable && (
            <button type="button" onClick={moveToThisPage} data-testid="move-here-button">
              Move it to this page
            </button>
          )}
        </div>
      )}
    </section>
  );
}
