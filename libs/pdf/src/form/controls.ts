// What a person sees as one field can be several in the file: those of one name share a value.
import { fromLatin1 } from '@freesign/crypto';
import { inherited, visibleRect, type Field, type FormNode } from '../document/fields.ts';
import { boxOfRect, overlap, WHOLE_PAGE, type Placement, type Rect } from '../document/geometry.ts';
import { geometryOf, type Page, type PageTree } from '../document/pages.ts';
import type { ObjectStore } from '../syntax/object-store.ts';
import { PdfString, Ref, type PdfValue } from '../syntax/objects.ts';
import { decodeText } from '../syntax/text-strings.ts';
import type { FieldContent, FieldOption, FormField } from './form.ts';
import { readStyle, type WidgetStyle } from './widget-style.ts';

/** The bits of a field's /Ff. */
export const FIELD_FLAG = {
  readOnly: 1,
  required: 2,
  multiline: 1 << 12,
  password: 1 << 13,
  radio: 1 << 15,
  pushButton: 1 << 16,
  combo: 1 << 17,
  edit: 1 << 18,
  fileSelect: 1 << 20,
  multiSelect: 1 << 21,
  comb: 1 << 24,
};

/** The bits of a widget's /F. */
export const WIDGET_FLAG = { noView: 32, readOnly: 64 };

/** Marks a parent whose subfields are the widgets of one field, each with a name of its own. */
export const GROUP_KEY = 'FreeSignGroup';

/** One place where a field is drawn. */
export interface Widget extends FormNode {
  style: WidgetStyle;
  /** Undefined for a widget that is hidden, or on no page. */
  drawn?: { rect: Rect; pointsPerUnit: number };
  /** Undefined also for one that is only printed, or lies beside its page. */
  placement?: Placement & { turn?: number };
  /** For a button: the name of its state when it is on, and the value that this stands for. */
  on?: { state: string; value: string };
  isReadOnly: boolean;
}

/** A field as a person meets it, with what stands for it in the file. */
export interface Control {
  field: FormField;
  parts: [Field, ...Field[]];
  widgets: Widget[];
}

/** The controls of these fields, hidden ones too, but no push buttons. */
export async function readControls(
  store: ObjectStore,
  pages: PageTree,
  fields: readonly Field[],
): Promise<Control[]> {
  const byName = new Map<string, Control['parts']>();
  for (const field of fields) {
    if (field.hasSubfields || !field.name) continue;
    const name = controlName(field);
    const parts = byName.get(name);
    if (!parts) byName.set(name, [field]);
    else if (parts[0].type === field.type) parts.push(field);
  }
  if (byName.size === 0) return [];
  const listedOn = await pagesOfAnnotations(store, pages);
  const controls: Control[] = [];
  for (const parts of byName.values()) {
    const widgets: Widget[] = [];
    for (const part of parts) widgets.push(...(await readWidgets(store, part, listedOn)));
    const field = await describe(store, parts[0], widgets);
    if (field) controls.push({ field, parts, widgets });
  }
  return controls;
}

function controlName({ name, parent }: Field): string {
  return parent?.dict.has(GROUP_KEY) ? parent.name : name;
}

async function pagesOfAnnotations(store: ObjectStore, pages: PageTree): Promise<Map<number, Page>> {
  const listedOn = new Map<number, Page>();
  for (const page of await pages.all()) {
    for (const item of await store.array(page.dict.get('Annots'))) {
      if (item instanceof Ref && !listedOn.has(item.number)) listedOn.set(item.number, page);
    }
  }
  return listedOn;
}

async function readWidgets(
  store: ObjectStore,
  field: Field,
  listedOn: Map<number, Page>,
): Promise<Widget[]> {
  const widgets: Widget[] = [];
  for (const node of field.widgets) {
    const flags = (await store.number(node.dict.get('F'))) ?? 0;
    const isReadOnly = Boolean(flags & WIDGET_FLAG.readOnly);
    const { ref, dict } = node;
    const widget: Widget = { ref, dict, isReadOnly, style: await readStyle(store, field, node) };
    widgets.push(widget);
    const rect = await visibleRect(store, dict);
    const page = listedOn.get(ref.number);
    if (!rect || !page) continue;
    const geometry = await geometryOf(store, page);
    const [left, bottom, right, top] = geometry.visible;
    const pointsPerUnit = (geometry.width + geometry.height) / (right - left + (top - bottom));
    widget.drawn = { rect, pointsPerUnit };
    const box = boxOfRect(geometry, rect);
    const turn = (geometry.rotation - widget.style.rotation + 360) % 360;
    if (!(flags & WIDGET_FLAG.noView) && overlap(box, WHOLE_PAGE) > 0)
      widget.placement = { page: page.number, ...box, ...(turn > 0 && { turn }) };
  }
  if (field.type === 'Btn') await readStates(store, field, widgets);
  return widgets;
}

/** A button's value is the name of its state, unless /Opt lists one for each widget. */
async function readStates(store: ObjectStore, field: Field, widgets: Widget[]): Promise<void> {
  const listed = (await readOptions(store, field)).map(({ value }) => value);
  const isRadio = Boolean((await flagsOfField(store, field)) & FIELD_FLAG.radio);
  const stateOfValue = new Map<string, string>();
  for (const [i, widget] of widgets.entries()) {
    const states = await store.dict((await store.dict(widget.dict.get('AP')))?.get('N'));
    const current = await store.name(widget.dict.get('AS'));
    const state =
      [...(states?.keys() ?? []), current].find((name) => name && name !== 'Off') ??
      (isRadio ? String(i) : 'Yes');
    const named = listed[i] || textOfName(state);
    // Two buttons may export one value, and still exclude each other.
    const value = (stateOfValue.get(named) ?? state) === state ? named : `${named} (${i + 1})`;
    stateOfValue.set(value, state);
    widget.on = { state, value };
  }
}

/** A name's bytes are UTF-8 by the standard, and PDFDocEncoding in older files. */
function textOfName(name: string): string {
  const bytes = fromLatin1(name);
  const text = new TextDecoder().decode(bytes);
  return text.includes('\ufffd') ? decodeText(new PdfString(bytes)) : text;
}

/** A field's /Ff, which it may inherit. */
export async function flagsOfField(store: ObjectStore, field: Field): Promise<number> {
  return (await store.number(inherited(field, 'Ff'))) ?? 0;
}

async function readOptions(store: ObjectStore, field: Field): Promise<FieldOption[]> {
  const options: FieldOption[] = [];
  for (const item of await store.array(inherited(field, 'Opt'))) {
    const [exported, shown] = await store.list(item);
    const value = (await store.text(exported)) ?? '';
    options.push({ value, label: (await store.text(shown)) ?? value });
  }
  return options;
}

function typeOf(field: Field, flags: number, states: number): FormField['type'] | undefined {
  if (field.type === 'Tx') return 'text';
  if (field.type === 'Sig') return 'signature';
  if (field.type === 'Ch') return flags & FIELD_FLAG.combo ? 'dropdown' : 'list';
  if (field.type !== 'Btn' || flags & FIELD_FLAG.pushButton) return undefined;
  return flags & FIELD_FLAG.radio || states > 1 ? 'radio' : 'checkbox';
}

async function describe(
  store: ObjectStore,
  field: Field,
  widgets: Widget[],
): Promise<FormField | undefined> {
  const flags = await flagsOfField(store, field);
  const has = (flag: keyof typeof FIELD_FLAG): boolean => Boolean(flags & FIELD_FLAG[flag]);
  const states = [...new Set(widgets.flatMap(({ on }) => on?.value ?? []))];
  const type = typeOf(field, flags, states.length);
  if (!type) return undefined;
  const shown = widgets.filter(({ placement }) => placement);
  const [first] = shown;
  const limit = (await store.number(inherited(field, 'MaxLen'))) ?? 0;
  const maxLength = type === 'text' && limit >= 1 ? Math.floor(limit) : undefined;
  const tooltip = await store.text(field.dict.get('TU') ?? first?.dict.get('TU'));
  const choices = field.type === 'Ch' ? await readOptions(store, field) : [];
  // A file must not store a password, and a path on the signer's device means nothing in it.
  const takesNoText = type === 'text' && (has('password') || has('fileSelect'));
  return {
    name: controlName(field),
    label: tooltip?.replace(/\s+/g, ' ').trim() || controlName(field),
    type,
    page: first?.placement?.page ?? 0,
    required: has('required'),
    value: await readContent(store, type, field.value, widgets),
    options: type === 'radio' ? states.map((value) => ({ value, label: value })) : choices,
    role: null,
    readOnly: has('readOnly') || takesNoText || shown.every(({ isReadOnly }) => isReadOnly),
    multiline: type === 'text' && has('multiline'),
    comb: has('comb') && !has('multiline') && maxLength !== undefined,
    maxLength,
    multiple: type === 'list' && has('multiSelect'),
    editable: type === 'dropdown' && has('edit'),
    fontSize: first?.style.fontSize && first.style.fontSize * (first.drawn?.pointsPerUnit ?? 1),
    align: first?.style.align ?? 'left',
    widgets: shown.flatMap(({ placement, on }) =>
      placement ? { ...placement, ...(type === 'radio' && { option: on?.value }) } : [],
    ),
  };
}

async function readContent(
  store: ObjectStore,
  type: FormField['type'],
  value: PdfValue,
  widgets: Widget[],
): Promise<FieldContent> {
  if (type === 'signature') return Boolean(await store.dict(value));
  if (type === 'checkbox' || type === 'radio') {
    const chosen = await chosenButton(store, value, widgets);
    return type === 'checkbox' ? Boolean(chosen) : (chosen?.on?.value ?? '');
  }
  const items = await Promise.all((await store.list(value)).map((item) => store.text(item)));
  const texts = items.flatMap((text) => (text ? text.replace(/\r\n?/g, '\n') : []));
  return type === 'list' ? texts : (texts[0] ?? '');
}

/** Viewers show a widget's own state, and go by the field's value only where it has none. */
async function chosenButton(
  store: ObjectStore,
  value: PdfValue,
  widgets: Widget[],
): Promise<Widget | undefined> {
  const named = (await store.name(value)) ?? (await store.text(value));
  for (const widget of widgets) {
    if (((await store.name(widget.dict.get('AS'))) ?? named) === widget.on?.state) return widget;
  }
  return undefined;
}
