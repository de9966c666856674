import type { FieldContent, FormField } from '@freesign/pdf';
import { useId, useLayoutEffect, useRef, type HTMLAttributes, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { ErrorText } from '../components/notice.tsx';
import { boxStyle } from '../document/box-style.ts';
import { bdi } from '../language/bdi.tsx';
import { FieldControl } from './field-control.tsx';
import { fieldTextStyle, shrinkToFit } from './field-text-style.ts';
import { contentOf, entryFor, isBlank, textOf, type FieldValues } from './field-values.ts';

interface Props {
  page: number;
  fields: readonly FormField[];
  values: FieldValues;
  onChange: (name: string, content: FieldContent) => void;
  /** Messages by field name, each shown at its field. */
  errors?: Readonly<Record<string, string>>;
  /** The name of the field that "Next" has reached. */
  current?: string;
  /** Pass the stepper's `onStep`, so that "Next" goes on from a field that was tapped. */
  onFocus?: (name: string) => void;
}

/**
 * The form's own fields on one page, for a `DocumentView`'s overlay. Until a field is changed, the
 * file's own picture of it shows through, since that is what would be signed.
 */
export function FieldInputs(props: Props): ReactNode {
  return props.fields.flatMap((field) =>
    field.type === 'signature'
      ? []
      : field.widgets.map(
          (widget, index) =>
            widget.page === props.page && (
              <Widget key={`${index} ${field.name}`} {...props} {...{ field, widget, index }} />
            ),
        ),
  );
}

interface WidgetProps extends Props {
  field: FormField;
  widget: FormField['widgets'][number];
  index: number;
}

function Widget(props: WidgetProps): ReactNode {
  const t = useTranslations('filling.field');
  const { field, widget, index, values, errors, current, onChange, onFocus } = props;
  const errorId = useId();
  const { name, type, label } = field;
  const content = contentOf(field, values);
  const error = entryFor(errors, name);
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const area = box.current?.querySelector('textarea');
    if (area) shrinkToFit(area);
  }, [content]);
  const isButton = type === 'checkbox' || type === 'radio';
  const isOn = (held: FieldContent): boolean =>
    type === 'radio' ? held === widget.option : held === true;
  const isChanged = isButton
    ? isOn(content) !== isOn(field.value)
    : String(content) !== String(field.value);
  const states = {
    changed: isChanged,
    // A list's picture shows its options, even where none is selected.
    prefilled: isButton ? isOn(field.value) : type === 'list' || !isBlank(field.value),
    needed: field.required && isBlank(content),
    current: current === name,
    wrong: error !== undefined,
    [`is-${type}`]: true,
  };
  const attributes = {
    'aria-label': type === 'radio' ? `${label}: ${textOf(field, widget.option ?? '')}` : label,
    'aria-required': (field.required && type !== 'radio') || undefined,
    'aria-invalid': error !== undefined || undefined,
    'aria-describedby': error === undefined ? undefined : errorId,
    title: label,
    onFocus: () => onFocus?.(name),
  };

  if (field.readOnly) {
    if (isButton ? !isOn(content) : isBlank(content)) return null;
    const said = type === 'checkbox' ? t('ticked') : textOf(field, content);
    return (
      <span className="unseen" style={{ ...boxStyle(widget), pointerEvents: 'none' }}>
        {t.rich('fixed', { label, value: said, bdi })}
      </span>
    );
  }
  const className = Object.keys(states).filter((state) => states[state]);
  return (
    <>
      <div
        className={`widget ${className.join(' ')}`}
        style={boxStyle(widget)}
        ref={box}
        data-field={name}
      >
        {isButton ? (
          <ButtonInput {...props} checked={isOn(content)} attributes={attributes} />
        ) : (
          <div
            className="widget-face"
            data-turn={widget.turn}
            style={{ rotate: `${widget.turn ?? 0}deg` }}
          >
            <FieldControl
              {...{ ...attributes, field, content }}
              style={fieldTextStyle(field, textOf(field, content))}
              onChange={(entered) => onChange(name, entered)}
            />
          </div>
        )}
      </div>
      {error !== undefined && (
        <p
          id={errorId}
          className="widget-error"
          dir="auto"
          hidden={index > 0}
          style={{
            top: `${(widget.y + widget.height) * 100}%`,
            ...(widget.x < 0.6
              ? { left: `${widget.x * 100}%` }
              : { right: `${(1 - widget.x - widget.width) * 100}%` }),
          }}
          data-testid="field-error"
        >
          <ErrorText>{error}</ErrorText>
        </p>
      )}
    </>
  );
}

function ButtonInput({
  field: { name, type, widgets },
  widget: { option = '' },
  index,
  checked,
  attributes,
  onChange,
}: WidgetProps & { checked: boolean; attributes: HTMLAttributes<HTMLElement> }): ReactNode {
  if (type === 'checkbox')
    return (
      <input
        {...attributes}
        type="checkbox"
        checked={checked}
        onChange={({ target }) => onChange(name, target.checked)}
      />
    );
  // Buttons with the same value go on together, which a browser allows only in different groups.
  const twins = widgets.slice(0, index).filter((each) => each.option === option).length;
  return (
    <input
      {...attributes}
      type="radio"
      name={`${twins} ${name}`}
      value={option}
      checked={checked}
      onChange={() => onChange(name, option)}
      // A choice that was made by mistake can be taken back.
      onClick={() => checked && onChange(name, '')}
      onKeyDown={({ key }) => (key === 'Delete' || key === 'Backspace') && onChange(name, '')}
    />
  );
}
