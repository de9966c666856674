import type { FieldContent, FieldOption, FormField } from '@freesign/pdf';
import { useId, type HTMLAttributes, type ReactNode } from 'react';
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
  const listId = useId();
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
          value={textOf(field, content)}
          onChange={({ target }) =>
            onChange(options.find(({ label }) => label === target.value)?.value ?? target.value)
          }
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
      multiple={isList && multiple}
      value={isList && multiple ? selection : (selection[0] ?? '')}
      onChange={({ target }) => {
        const chosen = [...target.selectedOptions].map(({ value }) => value);
        onChange(isList ? selectionOf(chosen) : target.value);
      }}
    >
      {!(isList && multiple) && !options.some(({ value }) => value === '') && (
        <option value="" aria-label="Nothing" />
      )}
      {choicesOf(field).map(({ value, label }, i) => (
        <option key={i} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}
