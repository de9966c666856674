// With /NeedAppearances a viewer throws our appearances away and draws its own, in a font that may
// lack the letters, and Acrobat changes the file as it opens it.
import { hasCode, toLatin1 } from '@freesign/crypto';
import type { DrawingContext } from '../draw/drawing-context.ts';
import type { Signable } from '../sign/signable.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import type { Control, Widget } from './controls.ts';
import { drawContent, shownTexts } from './field-appearance.ts';
import { isEmptyContent } from './field-content.ts';
import { canvasFor, ensureStates } from './widget-painter.ts';

/** Draws what the form left to viewers in the `untouched` fields, and turns the request off. */
export async function settleAppearances(
  { file, signatures }: Signable,
  context: DrawingContext,
  untouched: readonly Control[],
): Promise<void> {
  const { revision } = context;
  const form = await file.dict((await file.catalog()).get('AcroForm'));
  if ((await file.resolve(form?.get('NeedAppearances'))) !== true) return;
  const others = untouched.filter(({ field }) => field.type !== 'signature');
  if (signatures.length === 0) {
    for (const control of others) await redraw(context, control);
  } else if (others.some(({ field }) => !isEmptyContent(field.value))) {
    // They are not this signer's to redraw, and would vanish without the request.
    return;
  }
  await revision.edit(revision.root, ['AcroForm', 'NeedAppearances'], () => false);
}

/** Draws a field's widgets from its value. One whose value cannot be drawn loses its appearance. */
export async function redraw(context: DrawingContext, control: Control): Promise<void> {
  const { revision } = context;
  const { field, widgets } = control;
  for (const widget of widgets) {
    if (widget.on) {
      await ensureStates(context, control, widget);
      const isOn = field.value === true || field.value === widget.on.value;
      if (!widget.dict.has('AS'))
        await revision.update(widget.ref, { AS: isOn ? widget.on.state : 'Off' });
      continue;
    }
    const drawing = canvasFor(context, widget);
    const isBlank = isEmptyContent(field.value) && field.type !== 'list';
    if (!drawing || (isBlank && (await staysBlank(revision.file, widget)))) continue;
    const isDrawn =
      (await hasGlyphs(context, shownTexts(field, field.value).join())) &&
      (await drawContent(drawing.canvas, field, field.value, drawing.style));
    // Viewers still draw a widget that has no appearance, as they did before.
    await revision.update(widget.ref, { AP: isDrawn ? { N: drawing.finish() } : undefined });
  }
}

/** Whether an empty widget looks right as it is: no old text, and no frame that is yet to draw. */
async function staysBlank(file: PdfFile, { dict, style }: Widget): Promise<boolean> {
  if (style.border || style.background) return false;
  const stream = await file.stream((await file.dict(dict.get('AP')))?.get('N'));
  const content = stream && (await file.decoded(stream).catch(() => undefined));
  return !content || !/Tj|TJ|Do/.test(toLatin1(content));
}

function hasGlyphs({ typesetter }: DrawingContext, text: string): Promise<boolean> {
  return typesetter.require(text).then(
    () => true,
    (error: unknown) => {
      if (hasCode(error, 'unsupported_characters')) return false;
      throw error;
    },
  );
}
