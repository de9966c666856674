import type { DocumentSummary, SignatureTarget, Suggestion } from '@freesign/client';
import type { Translator } from '@freesign/messages';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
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

function choicesOf(
  { emptyFields, allowance }: DocumentSummary,
  found: Suggestion[],
  t: Translator<'signerForm.where'>,
): Choice[] {
  const choices = emptyFields.map(({ name, placement }): Choice => {
    const label = found.find(({ field }) => field === name)?.label ?? name;
    const where = placement
      ? t('inField', { label, page: placement.page })
      : t('inHiddenField', { label });
    return { value: `field:${name}`, label: where, target: { field: name } };
  });
  if (!allowance.newField) return choices;
  const lines = found.filter(({ kind, field }) => kind === 'signature' && field === undefined);
  if (allowance.newVisibleField)
    for (const [i, { label, placement }] of lines.slice(0, MAX_LINES).entries())
      choices.push({
        value: `line:${i}`,
        label: t('atLine', { label, page: placement.page }),
        target: { placement },
      });
  const last: Choice = allowance.restriction
    ? { value: 'invisible', label: t('invisible'), target: { invisible: true } }
    : {
        value: 'certificate',
        label: t('addedPage'),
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
  const t = useTranslations('signerForm.where');
  const { summary, suggestions, target, onShow } = props;
  const choices = choicesOf(summary, suggestions, t);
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
          {t('label')}
          <select
            value={chosen?.value ?? ''}
            onChange={(event) => choose(event.target.value)}
            data-testid="signature-field-select"
          >
            {summary.allowance.newField && summary.allowance.newVisibleField && (
              <option value="">{ownPage ? t('onPage', { page: ownPage }) : t('ownPlace')}</option>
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
            {t('show')}
          </button>
        )}
      </div>
      {hasOwnPlaces && !props.isChosen && <p className="hint">{t('hasOwnPlaces')}</p>}
      {target && 'certificatePage' in target && <p className="hint">{t('onCertificate')}</p>}
      {target && !onShow && !('certificatePage' in target) && (
        <p className="hint">{t('notShown')}</p>
      )}
    </div>
  );
}
