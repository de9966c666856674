// Edits to a widget that look harmless by the standard, and that viewers have been seen to draw.
import type { FormNode } from '../document/fields.ts';
import type { Dict } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { normalLooks } from './borrowed-resources.ts';
import { finding } from './change-finding.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';

/** Widgets that vanish from their page, or that can draw beyond their rectangle. */
export async function* widgetChanges(comparison: Comparison): AsyncGenerator<Change> {
  const { before, after } = comparison;
  for (const field of after.fields.values()) {
    for (const widget of field.widgets) {
      const { number } = widget.ref;
      const old = before.owners.has(number) ? await before.file.dict(widget.ref) : undefined;
      // PDFium and Poppler stop drawing a widget that has /Kids, even an empty list.
      // PDFium also drops the widgets of a field that gains a subfield.
      const hasGainedKids =
        old &&
        (old.has('Kids') !== widget.dict.has('Kids') ||
          before.owners.get(number)?.hasSubfields !== field.hasSubfields);
      const hasOddValue =
        !old &&
        field.type === 'Sig' &&
        field.value !== null &&
        !(await after.file.dict(field.value));
      if (!hasGainedKids && !hasOddValue && !(await losesBounds(comparison, old, widget))) continue;
      for (const { number: page } of after.listedOn.get(number) ?? [])
        yield contentChange(finding(old ? 'widget_changed' : 'widget_added', { page }), page);
    }
  }
}

async function losesBounds(
  { before, after, sameness }: Comparison,
  old: Dict | undefined,
  { dict }: FormNode,
): Promise<boolean> {
  if (!(await hasUnboundedLook(after.file, dict))) return false;
  if (!old || !(await hasUnboundedLook(before.file, old))) return true;
  return !(await sameness.same(old.get('AP'), dict.get('AP'), true));
}

/** PDFium does not clip an appearance that has no /BBox, so it can paint the whole page. */
async function hasUnboundedLook(file: PdfFile, widget: Dict): Promise<boolean> {
  for await (const look of normalLooks(file, widget)) {
    if (await file.numbers(look.dict.get('BBox'), 4)) continue;
    if ((await file.decoded(look)).length > 0) return true;
  }
  return false;
}
