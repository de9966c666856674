// The objects of a revision that is being made up, and what there is to edit in the file.
import { readFields } from '../../../libs/pdf/src/document/fields.ts';
import { PageTree } from '../../../libs/pdf/src/document/pages.ts';
import { ObjectStore } from '../../../libs/pdf/src/syntax/object-store.ts';
import { dict, Dict, Placeholder, Ref, Stream } from '../../../libs/pdf/src/syntax/objects.ts';
import { serialize } from '../../../libs/pdf/src/syntax/serialize.ts';
import { latin1 } from '../pdfs.ts';

/** A value that is written just as it is spelt here. */
export const raw = (text) => new Placeholder(text);
export const dictOf = (value) => (value instanceof Stream ? value.dict : value);

/** Paints all that it is given. */
export const INK = '0 g -2000 -2000 4000 4000 re f';

export class Draft extends ObjectStore {
  changed = new Map();
  /** What was done, in words, for the message of a case that fails. */
  notes = [];

  constructor(file, dice) {
    super();
    this.file = file;
    this.dice = dice;
    this.trailer = file.trailer;
    this.size = Math.max(...file.chain.sections.map(({ size }) => size), file.trailer.get('Size'));
    this.root = file.trailer.get('Root');
  }

  /** A stream comes with its bytes, so that it can be written again. */
  async object(ref) {
    if (this.changed.has(ref.number)) return this.changed.get(ref.number).value;
    const value = await this.file.object(ref);
    if (!(value instanceof Stream)) return value;
    const data = await this.file.encoded(value);
    return new Stream(value.dict.with({ Length: data.length }), data);
  }

  set(ref, value) {
    this.changed.set(ref.number, { ref, value });
    return ref;
  }

  add(value) {
    this.size += 1;
    return this.set(new Ref(this.size - 1), value);
  }

  addStream(content, entries = {}) {
    return this.add(new Stream(dict({ ...entries, Length: content.length }), latin1(content)));
  }

  addForm(content = INK, entries = {}) {
    const form = { Type: 'XObject', Subtype: 'Form', BBox: [0, 0, 100, 20], ...entries };
    return this.addStream(content, form);
  }

  /** Changes the value at a path below an object, in the innermost object that holds it. */
  async edit(ref, path, change) {
    const rewrite = async (value, keys) => {
      if (keys.length === 0) return change(value);
      if (value instanceof Ref) {
        const target = await this.object(value);
        const rewritten = await rewrite(target, keys);
        return rewritten === target ? value : this.set(value, rewritten);
      }
      const [key, ...rest] = keys;
      if (Array.isArray(value)) {
        const item = await rewrite(value[key] ?? null, rest);
        return item === undefined ? value.toSpliced(key, 1) : value.toSpliced(key, 1, item);
      }
      const holder = dictOf(value) instanceof Dict ? dictOf(value) : new Dict();
      const child = await rewrite(holder.get(key), rest);
      if (child === holder.get(key) && child instanceof Ref) return value;
      const edited = holder.with({ [key]: child });
      return value instanceof Stream ? new Stream(edited, value.data) : edited;
    };
    await rewrite(ref, path);
  }

  /** Sets the entry at a path, or with `undefined` removes it. */
  async put(ref, path, value) {
    const text = value === undefined ? 'nothing' : serialize(dict({ value }).get('value'));
    this.notes.push(`${ref.number}/${path.join('/')} = ${text.slice(0, 120)}`);
    await this.edit(ref, path, () => value);
  }

  async append(ref, path, item) {
    await this.edit(ref, path, async (old) => [...(await this.list(old)), item]);
  }
}

/** The file's objects, by the part that they play. */
export async function partsOf(file) {
  const tree = await PageTree.of(file);
  const pages = await tree.all();
  const fields = await readFields(file);
  const catalog = await file.catalog();
  const widgets = fields.flatMap((field) => field.widgets);
  const listed = await Promise.all(pages.map(({ dict }) => file.array(dict.get('Annots'))));
  const refsOf = (nodes) => nodes.map(({ ref }) => ref);
  const drawn = [
    ...pages.flatMap(({ dict }) => [dict.get('Contents'), dict.get('Resources')]),
    ...widgets.map(({ dict }) => dict.get('AP')),
    (await file.dict(catalog.get('AcroForm')))?.get('DR'),
    catalog.get('OCProperties'),
  ];
  const contents = await Promise.all(pages.map(({ dict }) => contentsOf(file, dict)));
  return {
    catalog: [file.trailer.get('Root')],
    form: [catalog.get('AcroForm')].filter((value) => value instanceof Ref),
    branch: refsOf(await tree.branches()),
    page: refsOf(pages),
    content: contents.flat(),
    field: refsOf(fields),
    widget: refsOf(widgets),
    annotation: listed.flat().filter((item) => item instanceof Ref),
    drawn: await refsBelow(file, drawn),
  };
}

async function contentsOf(file, page) {
  const contents = await file.resolve(page.get('Contents'));
  const items = Array.isArray(contents) ? contents : [page.get('Contents')];
  return items.filter((item) => item instanceof Ref);
}

async function refsBelow(file, values) {
  const found = new Map();
  for (const value of values) {
    if (Array.isArray(value)) values.push(...value);
    else if (dictOf(value) instanceof Dict) values.push(...dictOf(value).entries.values());
    else if (value instanceof Ref && !found.has(value.number)) {
      found.set(value.number, value);
      values.push(await file.object(value));
    }
  }
  return [...found.values()];
}

/** The path to each direct value inside an object. Of a long array, only the first few. */
export function pathsIn(value) {
  const holder = dictOf(value);
  let entries = [];
  if (holder instanceof Dict) entries = [...holder.entries].filter(([key]) => key !== 'Length');
  else if (Array.isArray(holder)) entries = [...holder.slice(0, 4).entries()];
  return entries.flatMap(([key, item]) => [[key], ...pathsIn(item).map((path) => [key, ...path])]);
}
