import type { DocumentSummary, SignatureTarget, Suggestion } from '@freesign/client';
import type { ReactNode } from 'react';
import { isOn } from '../filling/filling.ts';

interface Props {
  summary: DocumentSummary;
  suggestions: Suggestion[];
  target: SignatureTarget | undefined;
  /** False while the target is the default. */
  isChosen: boolean;
  onTarget: (target: SignatureTarget) => void;
  onFreeSpot: () => void;
  onShow: (() => void) | undefined;
}

interface Choice {
  value: string;
  label: string;
  target: SignatureTarget;
}

const MAX_LINES = 30;

function choicesOf({ emptyFields, allowance }: DocumentSummary, found: Suggestion[]): Choice[] {
  const choices = emptyFields.map(({ name, placement }): Choice => {
    const label = found.find(({ field }) => field === name)?.label ?? name;
    const where = placement ? `page ${placement.page}` : 'not shown on a page';
    return { value: `field:${name}`, label: `In “${label}” (${where})`, target: { field: name } };
  });
  if (!allowance.newField) return choices;
  const lines = found.filter(({ kind, field }) => kind === 'signature' && field === undefined);
  if (allowance.newVisibleField)
    for (const [i, { label, placement }] of lines.slice(0, MAX_LINES).entries())
      choices.push({
        value: `line:${i}`,
        label: `At “${label}” (page ${placement.page})`,
        target: { placement },
      });
  const last: Choice = allowance.restriction
    ? { value: 'invisible', label: 'Without showing on a page', target: { invisible: true } }
    : {
        value: 'certificate',
        label: 'On an added last page',
        target: { invisible: true, certificatePage: true },
      };
  return [...choices, last];
}

function isSame(one: SignatureTarget, other: SignatureTarget): boolean {
  if ('field' in one) return 'field' in other && one.field === other.field;
  if ('placement' in one) return 'placement' in other && isOn(one.placement, other.placement);
  return 'invisible' in other;
}

/** Says where the signature goes, and offers every other place that the file allows. */
export function WhereToSign(props: Props): ReactNode {
  const { summary, suggestions, target, onShow } = props;
  const choices = choicesOf(summary, suggestions);
  const chosen = target && choices.find((choice) => isSame(target, choice.target));
  const ownPage = !chosen && target && 'placement' in target && target.placement.page;
  const hasOwnPlaces = choices.length > 1 && !(target && 'field' in target);
  const choose = (wanted: string): void => {
    const choice = choices.find(({ value }) => value === wanted);
    if (choice) props.onTarget(choice.target);
    else props.onFreeSpot();
  };
  return (
    <div className="stack tight">
      <div className="where">
        <label className="field">
          Where you sign
          <select
            value={chosen?.value ?? ''}
            onChange={(event) => choose(event.target.value)}
            data-testid="signature-field-select"
          >
            {summary.allowance.newField && summary.allowance.newVisibleField && (
              <option value="">
                {ownPage ? `On page ${ownPage}` : 'At a place that I choose'}
              </option>
            )}
            {choices.map(({ value, label }) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </label>
        {onShow && (
          <button type="button" onClick={onShow} data-testid="show-signature-button">
            Show
          </button>
        )}
      </div>
      {hasOwnPlaces && !props.isChosen && (
        <p className="hint">This PDF has its own places to sign. Choose yours in this list.</p>
      )}
      {target && 'certificatePage' in target && (
        <p className="hint">Your signature goes on the certificate page, which follows the rest.</p>
      )}
      {target && !onShow && !('certificatePage' in target) && (
        <p className="hint">
          Your signature will not show on a page. PDF readers list it in their signature panel.
        </p>
      )}
    </div>
  );
}
