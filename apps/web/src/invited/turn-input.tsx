import type { RequestField } from '@freesign/domain';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';

interface Props {
  field: RequestField;
  number: number;
  value: string | boolean;
  onChange: (value: string | boolean) => void;
  onShow: () => void;
}

/** Beside the document an input can show its field. Below it, that would scroll the input away. */
const isBesideDocument = (): boolean => matchMedia('(min-width: 56rem)').matches;

/** The input for one of a recipient's fields. */
export function TurnInput({
  field: { type, page },
  number,
  value,
  onChange,
  onShow,
}: Props): ReactNode {
  const t = useTranslations('invited.fields');
  const nameOf = useTranslations('fieldNames');
  const label = t('numbered', { number, name: nameOf(type), page });
  const shared = {
    onFocus: () => isBesideDocument() && onShow(),
    'data-testid': `field-${number}-input`,
  };
  if (type === 'signature')
    return (
      <div>
        <button type="button" className="quiet" onClick={onShow}>
          {label}
        </button>
      </div>
    );
  if (type === 'checkbox')
    return (
      <label className="tick">
        <input
          type="checkbox"
          checked={value === true}
          onChange={({ target }) => onChange(target.checked)}
          {...shared}
        />
        {label}
      </label>
    );
  return (
    <label className="field">
      {label}
      <input
        value={String(value)}
        onChange={({ target }) => onChange(target.value)}
        readOnly={type === 'date'}
        dir="auto"
        maxLength={2000}
        {...shared}
      />
      {type === 'date' && <span className="hint">{t('dayOfSigning')}</span>}
    </label>
  );
}
