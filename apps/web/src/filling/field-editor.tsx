import type { FieldContent, FormField } from '@freesign/pdf';
import { useId, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { choicesOf, FieldControl } from './field-control.tsx';
import { selectionOf } from './field-values.ts';

interface Props {
  field: FormField;
  content: FieldContent;
  /** The id of the message, where the content was refused. */
  errorId?: string;
  onChange: (content: FieldContent) => void;
}

/** A field at a size for fingers, apart from its page. */
export function FieldEditor({ field, content, errorId, onChange }: Props): ReactNode {
  const t = useTranslations('filling.field');
  const group = useId();
  const { type, label, multiple, required } = field;
  const described = { 'aria-invalid': errorId !== undefined, 'aria-describedby': errorId };
  if (type === 'checkbox')
    return (
      <label className="tick">
        <input
          {...described}
          type="checkbox"
          aria-label={t('tickNamed', { label })}
          checked={content === true}
          onChange={({ target }) => onChange(target.checked)}
        />
        {t('tickIt')}
      </label>
    );
  if (type !== 'radio' && !(type === 'list' && multiple))
    return (
      <FieldControl
        {...{ ...described, field, content, onChange }}
        aria-label={label}
        aria-required={required}
        enterKeyHint={field.multiline ? undefined : 'next'}
        data-testid="step-input"
      />
    );
  const selection = selectionOf(content);
  const toggle = (value: string): string[] =>
    selection.includes(value) ? selection.filter((each) => each !== value) : [...selection, value];
  return (
    <div className="choices" role="group" aria-label={label} aria-describedby={errorId}>
      {choicesOf(field).map((option, i) => (
        <label className="tick" key={i}>
          <input
            type={type === 'radio' ? 'radio' : 'checkbox'}
            name={group}
            checked={selection.includes(option.value)}
            onChange={() => onChange(type === 'radio' ? option.value : toggle(option.value))}
          />
          <bdi>{option.label}</bdi>
        </label>
      ))}
    </div>
  );
}
