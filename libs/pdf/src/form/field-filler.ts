import { hasCode } from '@freesign/crypto';
import { drawMark, type Mark } from '../draw/appearances.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import { inlineAppearances } from '../sign/validator-quirks.ts';
import type { Literal, Ref } from '../syntax/objects.ts';
import { textString } from '../syntax/text-strings.ts';
import { FIELD_FLAG, flagsOfField, WIDGET_FLAG, type Control, type Widget } from './controls.ts';
import { drawContent, drawFrame, shownTexts } from './field-appearance.ts';
import { FieldError, quoted } from './form-errors.ts';
import type { FieldContent, FormField } from './form.ts';
import { MIN_FONT_SIZE } from './text-layout.ts';
import { canvasFor, ensureStates, type WidgetCanvas } from './widget-painter.ts';

/** What is to be written into one field. */
export interface Entry {
  control: Control;
  content: FieldContent;
  /** Shows a text as a signature. */
  mark?: Mark;
  /** Wraps a text as a field of many lines would, whatever the field's flags say. */
  wraps?: boolean;
}

/** Shows the text of a widget that is too low for any, in a higher box. False where it cannot. */
export type Overflow = (widget: Widget, text: string) => Promise<boolean>;

/** Writes a field's value and its appearances, and makes it read-only. */
export async function fillField(
  context: DrawingContext,
  entry: Entry,
  overflow: Overflow,
): Promise<void> {
  const { revision } = context;
  const { field, parts, widgets } = entry.control;
  const isButton = field.type === 'checkbox' || field.type === 'radio';
  const V = isButton ? await setButtons(context, entry) : await setText(context, entry, overflow);
  for (const part of parts) {
    const I = part.dict.has('I') ? indicesOf(field, entry.content) : undefined;
    await revision.update(part.ref, { V, I, RV: undefined });
    const flags = await flagsOfField(revision, part);
    if (part.dict.has('Ff') || flags === 0) {
      await revision.update(part.ref, { Ff: flags | FIELD_FLAG.readOnly });
      continue;
    }
    // Inherited flags, once spelt out, would read as new ones. So the widgets are frozen instead.
    for (const { ref, dict } of widgets) {
      const F = ((await revision.number(dict.get('F'))) ?? 0) | WIDGET_FLAG.readOnly;
      await revision.update(ref, { F });
    }
  }
}

function indicesOf({ options }: FormField, content: FieldContent): number[] {
  const chosen = [content].flat();
  return options.flatMap(({ value }, i) => (chosen.includes(value) ? i : []));
}

async function setButtons(context: DrawingContext, { control, content }: Entry): Promise<Literal> {
  const chosen = control.widgets.find(({ on }) => content === true || on?.value === content);
  const state = chosen?.on?.state ?? 'Off';
  for (const widget of control.widgets) {
    await ensureStates(context, control, widget);
    await context.revision.update(widget.ref, { AS: widget.on?.state === state ? state : 'Off' });
    await inlineAppearances(context.revision, widget.ref);
  }
  return state;
}

async function setText(
  context: DrawingContext,
  { control: { field, widgets }, content, mark, wraps }: Entry,
  overflow: Overflow,
): Promise<Literal> {
  const text = shownTexts(field, content).join('\n');
  await requireGlyphs(context, field, text);
  for (const widget of widgets) {
    let drawing = canvasFor(context, widget);
    if (drawing && mark) {
      const N = await markAppearance(context, drawing, text, mark);
      await context.revision.update(widget.ref, { AP: { N }, AS: undefined });
      continue;
    }
    if (drawing && !(await drawContent(drawing.canvas, field, content, drawing.style, wraps))) {
      const isTooLow = drawing.canvas.height < MIN_FONT_SIZE;
      if (!isTooLow || !(await overflow(widget, text))) throw tooLong(field);
      drawing = canvasFor(context, widget);
      if (drawing) drawFrame(drawing.canvas, drawing.style);
    }
    // A hidden widget must not keep the look of its old value either.
    const AP = drawing && { N: drawing.finish() };
    await context.revision.update(widget.ref, { AP, AS: undefined });
  }
  const strings = [content].flat().map((item) => textString(String(item)));
  return strings.length === 1 ? strings[0] : strings;
}

/** A signature on each of a hundred pages is one drawing. */
async function markAppearance(
  { markAppearances }: DrawingContext,
  drawing: WidgetCanvas,
  text: string,
  mark: Mark,
): Promise<Ref> {
  const { canvas, style } = drawing;
  const key = [canvas.width.toFixed(1), canvas.height.toFixed(1), style.rotation, text].join();
  const alike = markAppearances.get(mark) ?? new Map<string, Ref>();
  markAppearances.set(mark, alike);
  const known = alike.get(key);
  if (known) return known;
  await drawMark(canvas, text, mark);
  const appearance = drawing.finish();
  alike.set(key, appearance);
  return appearance;
}

async function requireGlyphs(
  context: DrawingContext,
  { name, label }: FormField,
  text: string,
): Promise<void> {
  await context.require(text).catch((error: unknown) => {
    if (!hasCode(error, 'unsupported_characters')) throw error;
    throw new FieldError(error.code, `In the field ${quoted(label)}: ${error.message}`, name, {
      ...error.params,
      about: 'field',
      label,
    });
  });
}

function tooLong({ name, label, type }: FormField): FieldError {
  const wayOut = type === 'text' ? 'Shorten it.' : 'Choose otherwise, or leave it empty.';
  const message =
    `The text does not fit the field ${quoted(label)}, even at ${MIN_FONT_SIZE} points. ` + wayOut;
  return new FieldError('field_text_too_long', message, name, { label, points: MIN_FONT_SIZE });
}
