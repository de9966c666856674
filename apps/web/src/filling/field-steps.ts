import type { FormField, Placement } from '@freesign/pdf';
import type { ReactNode } from 'react';
import { contentOf, isBlank, isFillable, type FieldValues } from './field-values.ts';

/** One stop of "Next". */
export interface Step {
  /** For a form's field, its name. */
  id: string;
  label: string;
  placement?: Placement;
  field?: FormField;
  required?: boolean;
  isDone?: boolean;
  /** It counts as filled in, though "Next" still leads to it. */
  fillsItself?: boolean;
  /** What a step that is no field offers, such as a button that accepts a suggestion. */
  content?: ReactNode;
}

/** The first widget; for a radio group, the box around all of its buttons on that page. */
function extentOf({ type, widgets, page }: FormField): Placement {
  const boxes = widgets.filter((each) => each.page === page).slice(0, type === 'radio' ? 99 : 1);
  const x = Math.min(...boxes.map((box) => box.x));
  const y = Math.min(...boxes.map((box) => box.y));
  const width = Math.max(...boxes.map((box) => box.x + box.width)) - x;
  return { page, x, y, width, height: Math.max(...boxes.map((box) => box.y + box.height)) - y };
}

/** A step for each field that can be filled in. */
export const fieldSteps = (fields: readonly FormField[], values: FieldValues): Step[] =>
  fields.filter(isFillable).map((field) => ({
    id: field.name,
    label: field.label,
    placement: extentOf(field),
    field,
    required: field.required,
    isDone: !isBlank(contentOf(field, values)),
  }));
