import type { Translator } from '@freesign/messages';
import type { FieldContent } from '@freesign/pdf';
import { useEffect, useId, useLayoutEffect, useRef, type ReactNode, type RefObject } from 'react';
import { useTranslations } from 'use-intl';
import { ErrorText } from '../components/notice.tsx';
import type { DocumentHandle } from '../document/document-handle.ts';
import { FieldEditor } from './field-editor.tsx';
import type { Step } from './field-steps.ts';
import { contentOf, entryFor, type FieldValues } from './field-values.ts';
import { useFieldScreen } from './use-field-screen.ts';

export { fieldSteps, type Step } from './field-steps.ts';

interface Props {
  /** `fieldSteps` makes those of a form. Others, such as the signature, may stand among them. */
  steps: readonly Step[];
  /** The id of the step that is open, if any. */
  current: string | undefined;
  onStep: (id: string | undefined) => void;
  view: RefObject<DocumentHandle | null>;
  values: FieldValues;
  onChange: (name: string, content: FieldContent) => void;
  errors?: Readonly<Record<string, string>>;
  /** Called after the last step. */
  onDone?: () => void;
}

const CONTROLS = 'input, textarea, select';

/** Of several widgets or choices, the one that is selected, or else the first. */
function focusWithin(selector: string, root: ParentNode | null): void {
  const control =
    root?.querySelector<HTMLElement>(`${selector} input:checked`) ??
    root?.querySelector<HTMLElement>(`${selector} :is(${CONTROLS})`);
  control?.focus({ preventScroll: true });
}

function progressOf(steps: readonly Step[], t: Translator<'filling.stepper'>): string {
  const open = steps.filter(({ required, isDone }) => required && !isDone).length;
  const done = steps.filter(({ isDone, fillsItself }) => isDone || fillsItself).length;
  const counts = { done, total: steps.length };
  return open ? t('filledAndOpen', { ...counts, open }) : t('filled', counts);
}

/**
 * "Next", which leads through the steps and reveals each. On a desk the field takes the focus in
 * its place. On a phone the page is zoomed, and the field gets a large input above the keyboard.
 */
export function FieldStepper(props: Props): ReactNode {
  const t = useTranslations('filling.stepper');
  const { steps, current, onStep, view, values, onChange, errors, onDone } = props;
  const { isSmall, keyboard, height } = useFieldScreen();
  const bar = useRef<HTMLElement>(null);
  const errorId = useId();
  const index = steps.findIndex(({ id }) => id === current);
  const step = steps[index];
  const field = step?.field;
  const error = field && entryFor(errors, field.name);
  const isDocked = isSmall && step !== undefined;
  const widget = (): string => `[data-field="${CSS.escape(field?.name ?? '')}"]`;

  // A phone opens its keyboard only for a focus that comes at once with the tap.
  useLayoutEffect(() => {
    const isTappedButton = document.activeElement?.matches(`${widget()} [type]`);
    if (isDocked && field && !isTappedButton) focusWithin('.step-body', bar.current);
  }, [step?.id, isDocked]);

  useEffect(() => {
    // On a desk, a field that was clicked is where its user wants it.
    const hasFocus = (): boolean => Boolean(document.activeElement?.closest(widget()));
    if (!step?.placement || (!isDocked && hasFocus())) return;
    let isWanted = true;
    // At once where the field is there already, so that no key goes to the one before.
    if (field && !isDocked) focusWithin(widget(), document);
    const focused = document.activeElement;
    const coveredBelow = isDocked ? bar.current?.offsetHeight : 0;
    void view.current?.reveal(step.placement, { zoom: isDocked, coveredBelow }).then(() => {
      if (isWanted && field && !isDocked && document.activeElement === focused)
        focusWithin(widget(), document);
    });
    return () => {
      isWanted = false;
    };
  }, [step?.id, isDocked && height]);

  const next = (): void => {
    const following = step ? steps[index + 1] : (steps.find(({ isDone }) => !isDone) ?? steps[0]);
    onStep(following?.id);
    if (!following) onDone?.();
  };
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const { key, target, isComposing } = event;
      if (!(target instanceof HTMLElement) || isComposing) return;
      if (!bar.current?.contains(target) && !(field && target.closest(widget()))) return;
      if (key === 'Escape') onStep(undefined);
      if (key !== 'Enter' || !field || !(target instanceof HTMLInputElement)) return;
      event.preventDefault();
      next();
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  });

  if (steps.length === 0) return null;
  const notes = [
    t('position', { position: index + 1, total: steps.length }),
    step?.required && t('required'),
    field?.maxLength && t('maxLength', { count: field.maxLength }),
  ];
  return (
    <section
      className={`stepper${isDocked ? ' docked' : ''}`}
      style={isDocked ? { bottom: keyboard } : undefined}
      ref={bar}
      aria-label={t('region')}
      data-testid="field-stepper"
    >
      <p className="step-title" aria-live="polite" data-testid="step-title">
        {step && <bdi>{step.label}</bdi>}{' '}
        <span className="hint">
          {step ? notes.filter(Boolean).join(' · ') : progressOf(steps, t)}
        </span>
      </p>
      {isDocked && (
        <button
          type="button"
          className="step-close"
          aria-label={t('close')}
          onClick={() => onStep(undefined)}
          data-testid="close-step-button"
        >
          ×
        </button>
      )}
      {isDocked && field && error !== undefined && (
        <p id={errorId} className="step-error" role="alert">
          <ErrorText>{error}</ErrorText>
        </p>
      )}
      <div className="step-body">
        {isDocked && field && (
          <FieldEditor
            key={field.name}
            field={field}
            content={contentOf(field, values)}
            errorId={error === undefined ? undefined : errorId}
            onChange={(content) => onChange(field.name, content)}
          />
        )}
        {step?.content}
      </div>
      {step && (
        <button
          type="button"
          aria-label={t('previous')}
          disabled={index === 0}
          onClick={() => onStep(steps[index - 1]?.id)}
          data-testid="previous-field-button"
        >
          ‹
        </button>
      )}
      <button type="button" className="primary" onClick={next} data-testid="next-field-button">
        {step && index === steps.length - 1 ? t('done') : t('next')}
      </button>
    </section>
  );
}
