import { FreeSignError } from '@freesign/crypto';
import type { DrawingContext } from '../draw/drawing-context.ts';
import type { Control } from '../form/controls.ts';
import { drawContent, drawFrame } from '../form/field-appearance.ts';
import { checkContent, isEmptyContent } from '../form/field-content.ts';
import { fillField } from '../form/field-filler.ts';
import { quoted } from '../form/form-errors.ts';
import { redraw } from '../form/need-appearances.ts';
import { MIN_FONT_SIZE } from '../form/text-layout.ts';
import { canvasFor } from '../form/widget-painter.ts';
import { invalidField, isAutomatic, type PlannedField } from './field-specs.ts';
import { SENDER, type RequestFieldType } from './request-plan.ts';

/** A field that cannot hold so much would stop its signer, who cannot make it larger. */
const SAMPLES: Partial<Record<RequestFieldType, string>> = {
  date: '28 September 2028',
  name: 'Alexandra Smith',
  text: '0',
  multiline: '0',
};

/** In points. A widget that is lower than any text gets this height. */
const LEAST_HEIGHT = 10;

/** Some forms have text fields that are lower than their letters. No signer could enlarge one. */
export async function raiseLowWidgets(
  { revision }: DrawingContext,
  control: Control,
): Promise<void> {
  if (control.field.type !== 'text') return;
  for (const { ref, drawn, style } of control.widgets) {
    if (!drawn || style.rotation % 180) continue;
    const [left, bottom, right, top] = drawn.rect;
    if ((top - bottom) * drawn.pointsPerUnit >= MIN_FONT_SIZE) continue;
    const [middle, half] = [(top + bottom) / 2, LEAST_HEIGHT / drawn.pointsPerUnit / 2];
    const Rect = [left, middle - half, right, middle + half].map((side) => Number(side.toFixed(3)));
    await revision.update(ref, { Rect, AP: undefined });
  }
}

/** Writes what a field holds when the request goes out. False where it is left as it was. */
export async function setInitialValue(
  context: DrawingContext,
  field: PlannedField,
  control: Control,
): Promise<boolean> {
  const isSigners = field.position !== SENDER;
  if (isSigners) await checkRoom(context, field, control);
  if (isSigners && isAutomatic(field.type)) {
    for (const widget of control.widgets) {
      const drawing = canvasFor(context, widget);
      if (drawing) drawFrame(drawing.canvas, drawing.style);
      await context.revision.update(widget.ref, { AP: drawing && { N: drawing.finish() } });
    }
    return true;
  }
  if (field.value === undefined) return false;
  const content = checkContent({ ...control.field, label: field.label }, field.value);
  if (JSON.stringify(content) === JSON.stringify(control.field.value)) return false;
  await fillField(context, { control, content, wraps: !field.existing || undefined }, () =>
    Promise.resolve(false),
  );
  return true;
}

async function checkRoom(
  context: DrawingContext,
  { type, existing, options = [] }: PlannedField,
  { field, widgets }: Control,
): Promise<void> {
  const plain = { ...field, comb: false, options: [] };
  const samples = type === 'dropdown' && !existing ? options : [SAMPLES[type] ?? ''];
  for (const sample of samples.filter(Boolean)) {
    await context.typesetter.require(sample);
    for (const widget of widgets) {
      const drawing = canvasFor(context, widget);
      if (!drawing || (await drawContent(drawing.canvas, plain, sample, drawing.style, true)))
        continue;
      const wayOut = existing ? 'Remove it, and place a new field there.' : 'Make it larger.';
      throw invalidField(
        `It is too small for ${sample.length > 1 ? quoted(sample) : 'any text'}. ${wayOut}`,
      );
    }
  }
}

/** Draws what the form's author left to viewers, which will no longer draw it. */
export async function ensureShown(
  context: DrawingContext,
  control: Control,
  needsAppearances: boolean,
): Promise<void> {
  const { revision } = context;
  const { field, widgets } = control;
  if (field.type === 'signature') return;
  const undrawn = widgets.filter(({ dict }) => needsAppearances || !dict.has('AP'));
  await redraw(context, { ...control, widgets: undrawn });
  for (const { ref, dict, placement } of undrawn) {
    if (!placement || (await revision.dict(ref))?.has('AP')) continue;
    if (dict.has('AP')) {
      await revision.update(ref, { AP: dict.get('AP') });
    } else if (!isEmptyContent(field.value)) {
      throw new FreeSignError(
        'field_text_too_long',
        `What the field ${quoted(field.label)} holds cannot be drawn into the page. ` +
          'Change it, or print the file as a new PDF and send that.',
        { params: { reason: 'initial', label: field.label } },
      );
    }
  }
}
