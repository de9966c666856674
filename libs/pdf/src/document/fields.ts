import { damaged, LIMITS, pastLimit } from '../limits.ts';
import type { ObjectStore } from '../syntax/object-store.ts';
import { Ref, type Dict, type PdfValue } from '../syntax/objects.ts';
import { boxOfRect, normalizeRect, type Placement, type Rect } from './geometry.ts';
import { geometryOf, type Page, type PageTree } from './pages.ts';

/** A field or a widget, with the reference by which the form lists it. */
export interface FormNode {
  ref: Ref;
  dict: Dict;
}

/** A form field, with what it inherits filled in. */
export interface Field extends FormNode {
  /** The fully qualified name. */
  name: string;
  type: string | undefined;
  /** The value, which may be inherited. */
  value: PdfValue;
  /** The field's widgets; the field itself, where the two are merged. */
  widgets: FormNode[];
  hasSubfields: boolean;
  parent?: Field;
}

/** A field's entry, or else that of the nearest ancestor that has one. */
export function inherited(field: Field, key: string): PdfValue {
  return field.dict.get(key) ?? (field.parent ? inherited(field.parent, key) : null);
}

/** Every field of the form, parents before their children. */
export async function readFields(store: ObjectStore): Promise<Field[]> {
  const fields: Field[] = [];
  const seen = new Set<number>();
  const visit = async (ref: PdfValue, parent: Field | undefined, depth: number): Promise<void> => {
    const dict = await store.dict(ref);
    if (!dict || !(ref instanceof Ref) || seen.has(ref.number)) return;
    if (depth > LIMITS.nesting) throw damaged('its form nests too deep');
    seen.add(ref.number);
    if (seen.size > LIMITS.treeNodes)
      throw pastLimit(`its form may have ${LIMITS.treeNodes} fields`);
    const kids = await store.array(dict.get('Kids'));
    if (parent && !dict.has('T') && kids.length === 0) {
      parent.widgets.push({ ref, dict });
      return;
    }
    if (parent) parent.hasSubfields = true;
    const field: Field = {
      ref,
      dict,
      name: [parent?.name, await store.text(dict.get('T'))].filter(Boolean).join('.'),
      type: (await store.name(dict.get('FT'))) ?? parent?.type,
      value: dict.get('V') ?? parent?.value ?? null,
      widgets: dict.has('Rect') ? [{ ref, dict }] : [],
      hasSubfields: false,
      parent,
    };
    fields.push(field);
    for (const kid of kids) await visit(kid, field, depth + 1);
  };
  const form = await store.dict((await store.catalog()).get('AcroForm'));
  for (const ref of await store.array(form?.get('Fields'))) await visit(ref, undefined, 0);
  return fields;
}

const HIDDEN = 2;

/**
 * Zero where there are none. Undefined for anything but a plain 31-bit integer, since viewers
 * differ on the rest.
 */
export async function flagsOf(store: ObjectStore, value: PdfValue): Promise<number | undefined> {
  const flags = (await store.resolve(value)) ?? 0;
  return typeof flags === 'number' && flags >= 0 && (flags | 0) === flags ? flags : undefined;
}

/** The rectangle of an annotation that can be seen, on screen or on paper. */
export async function visibleRect(store: ObjectStore, annotation: Dict): Promise<Rect | undefined> {
  const rect = normalizeRect((await store.numbers(annotation.get('Rect'), 4)) ?? [0, 0, 0, 0]);
  const isHidden = ((await flagsOf(store, annotation.get('F'))) ?? 0) & HIDDEN;
  return !isHidden && rect[2] > rect[0] && rect[3] > rect[1] ? rect : undefined;
}

/** The page whose /Annots lists a widget. The widget's own /P is optional, and often wrong. */
export async function pageOfWidget(
  store: ObjectStore,
  pages: PageTree,
  widget: FormNode,
): Promise<Page | undefined> {
  for (const page of await pages.all()) {
    const annotations = await store.array(page.dict.get('Annots'));
    if (annotations.some((item) => item instanceof Ref && item.number === widget.ref.number))
      return page;
  }
  return undefined;
}

/** Where a field's first widget is shown. Undefined where it cannot be seen. */
export async function placementOf(
  store: ObjectStore,
  pages: PageTree,
  field: Field,
): Promise<Placement | undefined> {
  const widget = field.widgets[0];
  const rect = widget && (await visibleRect(store, widget.dict));
  const page = rect && (await pageOfWidget(store, pages, widget));
  return page && { page: page.number, ...boxOfRect(await geometryOf(store, page), rect) };
}
