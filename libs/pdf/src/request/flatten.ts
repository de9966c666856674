// A read-only flag would not stop a signer from changing a field, so one that is nobody's must
// cease to be a field.
import { inherited, visibleRect, type Field } from '../document/fields.ts';
import type { Page } from '../document/pages.ts';
import { FIELD_FLAG, WIDGET_FLAG } from '../form/controls.ts';
import { deflated } from '../syntax/filters.ts';
import { Ref, type Dict, type PdfValue } from '../syntax/objects.ts';
import type { Revision } from '../syntax/revision.ts';
import type { PageOverlay } from './page-overlay.ts';

const PRINT = 4;

/** Takes every widget but the `kept` ones off these pages, and draws what it showed into them. */
export async function flattenWidgets(
  revision: Revision,
  overlay: PageOverlay,
  pages: readonly Page[],
  fields: readonly Field[],
  kept: ReadonlySet<number>,
): Promise<void> {
  const pushButtons = await pushButtonsOf(revision, fields);
  for (const page of pages) {
    const annotations = await revision.array((await revision.dict(page.ref))?.get('Annots'));
    const staying: PdfValue[] = [];
    for (const item of annotations) {
      const widget = await revision.dict(item);
      const number = item instanceof Ref ? item.number : 0;
      if (
        !widget ||
        kept.has(number) ||
        (await revision.name(widget.get('Subtype'))) !== 'Widget'
      ) {
        staying.push(item);
        continue;
      }
      const flags = (await revision.number(widget.get('F'))) ?? 0;
      // A button such as "Reset" would do nothing any more. One that is printed may be a logo.
      if (flags & WIDGET_FLAG.noView || (pushButtons.has(number) && !(flags & PRINT))) continue;
      const rect = await visibleRect(revision, widget);
      const drawing = await drawingOf(revision, widget);
      if (rect && drawing) await overlay.place(page, drawing, rect, widget.get('OC'));
    }
    if (staying.length < annotations.length) await revision.update(page.ref, { Annots: staying });
  }
}

async function pushButtonsOf(revision: Revision, fields: readonly Field[]): Promise<Set<number>> {
  const numbers = new Set<number>();
  for (const field of fields) {
    const flags = (await revision.number(inherited(field, 'Ff'))) ?? 0;
    if (field.type === 'Btn' && flags & FIELD_FLAG.pushButton)
      for (const { ref } of field.widgets) numbers.add(ref.number);
  }
  return numbers;
}

/** What a widget shows now, as an XObject that a page can paint. */
async function drawingOf(revision: Revision, widget: Dict): Promise<Ref | undefined> {
  const normal = (await revision.dict(widget.get('AP')))?.get('N');
  const state = (await revision.name(widget.get('AS'))) ?? 'Off';
  const shown = (await revision.dict(normal))?.get(state) ?? normal;
  const stream = await revision.stream(shown);
  if (!stream || !(shown instanceof Ref)) return undefined;
  if (stream.dict.has('Subtype') && stream.dict.has('Resources')) return shown;
  // An appearance may leave out what viewers know of a widget, and a page must be told.
  const form = await revision.dict((await revision.catalog()).get('AcroForm'));
  return revision.add(
    deflated(await revision.file.decoded(stream), {
      Type: 'XObject',
      Subtype: 'Form',
      BBox: stream.dict.get('BBox') ?? undefined,
      Matrix: stream.dict.get('Matrix') ?? undefined,
      Resources: stream.dict.get('Resources') ?? form?.get('DR') ?? {},
    }),
  );
}
