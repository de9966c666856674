import type { Translator } from '@freesign/messages';
import type { Form, Placement } from '@freesign/pdf';
import { fieldSteps, type Step } from './field-steps.ts';
import type { Filling } from './filling.ts';
import { offerOf } from './suggestion-button.tsx';
import type { Adding } from './use-adding.ts';

/** A step's id is a field's name, and no field's has this character. */
const NO_FIELD = '\0';

/**
 * Where "Next" leads: on each page the fields and then the suggestions, and last to the signature,
 * unless a suggestion holds it.
 */
export function stepsOf(
  form: Form,
  filling: Filling,
  adding: Adding,
  signature: Placement | undefined,
  t: Translator<'filling'>,
): Step[] {
  const suggested = adding.allowed.map((suggestion, index): Step => {
    const isOpen = adding.suggestions.includes(suggestion);
    return {
      id: `${NO_FIELD}${index}`,
      label: suggestion.label,
      placement: suggestion.placement,
      isDone: !isOpen,
      content: isOpen && (
        <button type="button" onClick={() => adding.accept(suggestion)} data-testid="accept-button">
          {offerOf(suggestion, adding.signsAgain, t)}
        </button>
      ),
    };
  });
  const steps = [...fieldSteps(form.fields, filling.values), ...suggested].sort(
    (a, b) => (a.placement?.page ?? 0) - (b.placement?.page ?? 0),
  );
  const isSuggested = adding.allowed.some(
    (each) => each.kind === 'signature' && !adding.suggestions.includes(each),
  );
  if (!signature || isSuggested) return steps;
  const isDone = filling.target !== undefined;
  return [...steps, { id: NO_FIELD, label: t('yourSignature'), placement: signature, isDone }];
}
