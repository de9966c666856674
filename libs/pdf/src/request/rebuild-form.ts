// After a signature pyHanko accepts a change only to a field that is its own widget, inherits
// nothing that changes, and has no selection indices or rich text. So every field that a signer is
// to fill in is written anew in that shape, without its scripts.
import { inherited, type Field } from '../document/fields.ts';
import {
  FIELD_FLAG,
  flagsOfField,
  GROUP_KEY,
  WIDGET_FLAG,
  type Control,
  type Widget,
} from '../form/controls.ts';
import { inlineAppearances } from '../sign/validator-quirks.ts';
import { dict, type Dict, type Literal, type PdfValue, type Ref } from '../syntax/objects.ts';
import type { Revision } from '../syntax/revision.ts';
import { textString } from '../syntax/text-strings.ts';
import { isAutomatic, type PlannedField } from './field-specs.ts';

/** A field that a signer is to fill in, and what stands for it in the file so far. */
export interface OwnedField {
  field: PlannedField;
  control: Control;
}

const KEPT_OF_WIDGET = ['Rect', 'P', 'MK', 'BS', 'Border', 'AP', 'AS', 'StructParent'];
const PRINT = 4;
const FROZEN = WIDGET_FLAG.readOnly | 128 | 512;
const RICH_TEXT = 1 << 25;
const DROPPED_FLAGS =
  FIELD_FLAG.readOnly | FIELD_FLAG.required | FIELD_FLAG.password | FIELD_FLAG.fileSelect;

/** The widgets of a field that stay. A digital signature has one place. */
export function keptWidgets({ field, control }: OwnedField): Widget[] {
  const shown = control.widgets.filter(({ placement }) => placement);
  return field.isSeal ? shown.slice(0, 1) : shown;
}

/** Makes these fields the whole form. Each signature locks its signer's other fields. */
export async function rebuildForm(revision: Revision, owned: readonly OwnedField[]): Promise<void> {
  const form = (await revision.dict((await revision.catalog()).get('AcroForm'))) ?? dict({});
  const tree = new FieldTree(revision);
  for (const each of owned) {
    const { field } = each;
    const widgets = keptWidgets(each);
    for (const widget of widgets) {
      const entries = field.isSeal
        ? { FT: 'Sig', AS: undefined, Lock: lockOf(revision, field, owned) }
        : await fieldEntries(revision, form, each, widget);
      const plain = await plainWidget(revision, widget);
      revision.set(widget.ref, plain.with({ ...entries, TU: textString(field.label) }));
      await inlineAppearances(revision, widget.ref);
    }
    await tree.add(
      field.name,
      widgets.map(({ ref }) => ref),
    );
  }
  const gone = { XFA: undefined, CO: undefined, NeedAppearances: undefined };
  const AcroForm = revision.add(form.with({ ...gone, Fields: tree.roots }));
  await revision.update(revision.root, { AcroForm });
}

function lockOf(revision: Revision, seal: PlannedField, owned: readonly OwnedField[]): Ref {
  const others = owned.filter(({ field }) => field.position === seal.position && field !== seal);
  const Fields = others.map(({ field }) => textString(field.name));
  return revision.add(dict({ Type: 'SigFieldLock', Action: 'Include', Fields }));
}

async function plainWidget(revision: Revision, { dict: old }: Widget): Promise<Dict> {
  const kept = KEPT_OF_WIDGET.map((key) => [key, old.get(key) ?? undefined] as const);
  const F = (((await revision.number(old.get('F'))) ?? 0) & ~FROZEN) | PRINT;
  return dict({ Type: 'Annot', Subtype: 'Widget', ...Object.fromEntries(kept), F });
}

async function fieldEntries(
  revision: Revision,
  form: Dict,
  { field, control }: OwnedField,
  widget: Widget,
): Promise<Record<string, Literal>> {
  const holds = ({ widgets }: Field): boolean =>
    widgets.some(({ ref }) => ref.number === widget.ref.number);
  const part = control.parts.find(holds) ?? control.parts[0];
  const direct = async (value: PdfValue): Promise<Literal> =>
    (await revision.resolve(value)) ?? undefined;
  const styled = (key: string): Promise<Literal> =>
    direct(widget.dict.get(key) ?? inherited(part, key) ?? form.get(key));
  const style = { DA: (await styled('DA')) ?? textString('/Helv 0 Tf 0 g'), Q: await styled('Q') };
  const required = field.required ? FIELD_FLAG.required : 0;
  if (isAutomatic(field.type) || part.type === 'Sig') return { FT: 'Tx', Ff: required, ...style };

  const Ff = ((await flagsOfField(revision, part)) & ~DROPPED_FLAGS & ~RICH_TEXT) | required;
  const { value } = control.field;
  if (widget.on) {
    const chosen = control.widgets.find(({ on }) => value === true || on?.value === value);
    const V = chosen?.on?.state ?? 'Off';
    const Opt = field.type === 'radio' ? [textString(widget.on.value)] : undefined;
    return { FT: 'Btn', Ff, ...style, V, AS: V === widget.on.state ? V : 'Off', Opt };
  }
  const texts = [value].flat().map((text) => textString(String(text)));
  return {
    FT: part.type,
    Ff,
    ...style,
    V: texts.length > 1 ? texts : texts[0],
    AS: undefined,
    Opt: await direct(inherited(part, 'Opt')),
    MaxLen: await direct(inherited(part, 'MaxLen')),
  };
}

/** Fields under their full names, with parents that hold nothing but a name. */
class FieldTree {
  readonly roots: Ref[] = [];
  private readonly parents = new Map<string, Ref>();

  constructor(private readonly revision: Revision) {}

  /** Several widgets become a group: a field each, which `readControls` reads as one again. */
  async add(name: string, widgets: readonly Ref[]): Promise<void> {
    const [only] = widgets;
    if (only && widgets.length === 1) return this.attach(name, only);
    await this.revision.update(await this.parent(name), { [GROUP_KEY]: true });
    for (const [i, widget] of widgets.entries()) await this.attach(`${name}.${i + 1}`, widget);
  }

  private async attach(name: string, node: Ref): Promise<void> {
    const dot = name.lastIndexOf('.');
    const hasParent = dot > 0 && dot < name.length - 1;
    const Parent = hasParent ? await this.parent(name.slice(0, dot)) : undefined;
    await this.revision.update(node, {
      T: textString(Parent ? name.slice(dot + 1) : name),
      Parent,
    });
    if (Parent) await this.revision.append(Parent, ['Kids'], node);
    else this.roots.push(node);
  }

  private async parent(name: string): Promise<Ref> {
    const known = this.parents.get(name);
    if (known) return known;
    const parent = this.revision.add(dict({ Kids: [] }));
    this.parents.set(name, parent);
    await this.attach(name, parent);
    return parent;
  }
}
