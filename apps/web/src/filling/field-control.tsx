import type { FieldContent, FieldOption, FormField } from '@freesign/pdf';
import { useId, useState, type HTMLAttributes, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { selectionOf, textOf } from './field-values.ts';

interface Props extends Omit<HTMLAttributes<HTMLElement>, 'onChange' | 'content'> {
  field: FormField;
  content: FieldContent;
  onChange: (content: FieldContent) => void;
}

/** A field's options, and what it holds that is none of them. */
export function choicesOf({ options, value }: FormField): FieldOption[] {
  const others = selectionOf(value).filter((held) => !options.some((each) => each.value === held));
  return [...options, ...others.map((held) => ({ value: held, label: held }))];
}

/** The browser's own control for text, a dropdown or a list. */
export function FieldControl({ field, content, onChange, ...attributes }: Props): ReactNode {
  const t = useTranslations('filling.field');
  const listId = useId();
  // What is being typed into a dropdown, which must not turn into an option's label halfway.
  const [typed, setTyped] = useState<{ text: string; content: string }>();
  const { type, options, maxLength, multiple } = field;
  // A browser's spelling check may send what is typed to its maker.
  const typing = { ...attributes, maxLength, dir: 'auto', spellCheck: false, autoComplete: 'off' };
  if (type === 'text') {
    const Tag = field.multiline ? 'textarea' : 'input';
    return (
      <Tag {...typing} value={String(content)} onChange={({ target }) => onChange(target.value)} />
    );
  }
  if (type === 'dropdown' && field.editable)
    return (
      <>
        <input
          {...typing}
          list={listId}
          value={typed?.content === content ? typed.text : textOf(field, content)}
          onBlur={() => setTyped(undefined)}
          onChange={({ target: { value: text } }) => {
            const meant = options.find(({ label }) => label === text)?.value ?? text;
            setTyped({ text, content: meant });
            onChange(meant);
          }}
        />
        <datalist id={listId}>
          {options.map(({ label }, i) => (
            <option key={i} value={label} />
          ))}
        </datalist>
      </>
    );
  const isList = type === 'list';
  const selection = selectionOf(content);
  return (
    <select
      {...attributes}
      dir="auto"
      multiple={isList && multiple}
      value={isList && multiple ? selection : (selection[0] ?? '')}
      onChange={({ target }) => {
        const chosen = [...target.selectedOptions].map(({ value }) => value);
        onChange(isList ? selectionOf(chosen) : target.value);
      }}
    >
      {!(isList && multiple) && !options.some(({ value }) => value === '') && (
        <option value="" aria-label={t('nothing')} />
      )}
      {choicesOf(field).map(({ value, label }, i) => (
        <option key={i} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}
