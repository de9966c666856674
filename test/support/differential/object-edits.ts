// Edits to what a file's objects say. Each is given the draft, the file's parts and the dice.
import { dict, Name, numberOf, Ref, Stream } from '../../../libs/pdf/src/syntax/objects.ts';
import { latin1 } from '../pdfs.ts';
import { INK, pathsIn, raw } from './draft.ts';
import { ENTRIES } from './entries.ts';

const RECTS = ['[60 680 400 730]', '[400 20 500 50]', '[0 0 595 842]', '[0 0 0 0]'];
const ODD_RECTS = ['[60 700 400 700]', '[60 700 60 700]', '[400 730 60 680]', '[60 680 400 730 1]'];

export const anyPart = (parts, dice) =>
  dice.pick(dice.pick(Object.values(parts).filter(({ length }) => length)));

/** Any direct value of any object that matters, as the object and the path within it. */
export async function anyPlace(draft, parts, dice) {
  const ref = anyPart(parts, dice);
  return { ref, path: dice.pick(pathsIn(await draft.object(ref))) };
}

async function setEntry(draft, parts, dice, part = dice.pick(Object.keys(ENTRIES))) {
  const [key, values] = dice.pick(Object.entries(ENTRIES[part]));
  const value = raw(dice.pick(values));
  if (part === 'form') await draft.put(draft.root, ['AcroForm', ...key.split('/')], value);
  else if (parts[part].length) await draft.put(dice.pick(parts[part]), key.split('/'), value);
}

function otherThan(value, parts, dice) {
  if (numberOf(value) !== undefined) return dice.of(0, numberOf(value) + 1, numberOf(value) + 90);
  if (value instanceof Name) return new Name(`${value.value}x`);
  if (value instanceof Ref) return dice.of(anyPart(parts, dice), new Ref(value.number, 1));
  if (Array.isArray(value)) return dice.of(value.toReversed(), [...value, ...value.slice(0, 1)]);
  return typeof value === 'boolean' ? !value : raw('(100)');
}

function lookOf(draft, dice) {
  const painted = () => ({ N: draft.addForm() });
  return dice.of(
    () => ({ AP: painted() }),
    () => ({ AP: { N: draft.addForm(INK, { BBox: dice.of([0, 0, 0, 0], [0, 0, 900, 900]) }) } }),
    () => ({
      AP: { N: draft.addForm(INK, { Matrix: dice.of([9, 0, 0, 9, 0, 0], [0, 0, 0, 0, 0, 0]) }) },
    }),
    () => ({ AP: { N: draft.addStream(INK) } }),
    () => ({ AP: { N: { A: draft.addForm() } }, AS: 'A' }),
    () => ({ AP: { N: draft.addForm('') } }),
    () => ({ MK: { BG: [0], BC: [0] }, BS: { W: dice.of(1, 60) } }),
    () => ({}),
  )();
}

function placeOf(dice) {
  const Rect = raw(dice.pick(dice.oneIn(3) ? ODD_RECTS : RECTS));
  return { Type: 'Annot', Rect, F: dice.of(4, 4, 4, 0, 2, 6, 32, 28, 132) };
}

async function addField(draft, parts, dice) {
  const page = dice.pick(parts.page);
  const widget = { Subtype: 'Widget', P: dice.of(page, page, dice.pick(parts.page), undefined) };
  const field = { FT: dice.of('Sig', 'Sig', 'Sig', 'Sig', 'Tx'), T: raw(`(New${draft.size})`) };
  const entries = dict({ ...widget, ...field, ...placeOf(dice), ...lookOf(draft, dice) });
  const ref = draft.add(entries);
  const home = dice.of('form', 'form', 'form', 'form', 'parent', 'nowhere');
  if (home === 'form') await draft.append(draft.root, ['AcroForm', 'Fields'], ref);
  if (home === 'parent' && parts.field.length) {
    const parent = dice.pick(parts.field);
    await draft.append(parent, ['Kids'], ref);
    await draft.put(ref, ['Parent'], parent);
  }
  const isListed = !dice.oneIn(5);
  if (isListed) await draft.append(page, ['Annots'], ref);
  draft.notes.push(`in ${home}, ${isListed ? `on ${page.number}` : 'on no page'}`);
  await draft.put(ref, [], entries);
  if (dice.oneIn(2)) await setEntry(draft, { widget: [ref] }, dice, 'widget');
}

async function editList(draft, ref, path, parts, dice) {
  const other = dice.pick(parts.annotation) ?? null;
  const [how, change] = dice.pick(
    Object.entries({
      reversed: (items) => items.toReversed(),
      rotated: (items) => [...items.slice(1), ...items.slice(0, 1)],
      shortened: (items) => items.toSpliced(dice.below(items.length || 1), 1),
      'with a repeat': (items) => [...items, dice.pick(items) ?? null],
      'with a stranger': (items) => [...items, other],
      'with null first': (items) => [null, ...items],
      'with a number first': (items) => [7, ...items],
      'with a missing object first': (items) => [new Ref(draft.size + 50), ...items],
      'with an array first': (items) => [[other], ...items],
      'with a stream': (items) => [
        ...items,
        draft.addStream('', { ...placeOf(dice), Subtype: 'Stamp', AP: { N: draft.addForm() } }),
      ],
      'with a direct field': (items) => [
        dict({ ...placeOf(dice), Subtype: 'Widget', FT: 'Tx', T: raw('(Rent)'), V: raw('(1)') }),
        ...items,
      ],
    }),
  );
  draft.notes.push(`${ref.number}/${path.join('/')} ${how}`);
  await draft.edit(ref, path, async (old) => change(await draft.array(old)));
}

export const OBJECT_EDITS = {
  'set an entry': setEntry,
  'set an entry of the form': (draft, parts, dice) => setEntry(draft, parts, dice, 'form'),
  'set an entry of a field': (draft, parts, dice) =>
    setEntry(draft, parts, dice, dice.of('field', 'widget')),
  'add a field': addField,
  async 'remove an entry'(draft, parts, dice) {
    const { ref, path } = await anyPlace(draft, parts, dice);
    if (path) await draft.put(ref, path, undefined);
  },
  async 'alter a value'(draft, parts, dice) {
    const { ref, path } = await anyPlace(draft, parts, dice);
    if (!path) return;
    draft.notes.push(`${ref.number}/${path.join('/')}`);
    await draft.edit(ref, path, (old) => otherThan(old, parts, dice));
  },
  async 'repaint a stream'(draft, parts, dice) {
    const ref = dice.pick(dice.of(parts.content, parts.drawn));
    const old = ref && (await draft.stream(ref));
    if (!old) return;
    const entries = { Filter: undefined, DecodeParms: undefined, Length: INK.length };
    draft.set(ref, new Stream(old.dict.with(entries), latin1(INK)));
    draft.notes.push(String(ref.number));
  },
  'add content': (draft, parts, dice) =>
    draft.put(dice.pick(parts.page), ['Contents'], [draft.addStream(INK)]),
  async 'repaint a widget'(draft, parts, dice) {
    const ref = dice.pick(parts.widget);
    for (const [key, value] of Object.entries(ref ? lookOf(draft, dice) : {}))
      await draft.put(ref, [key], value);
  },
  async 'point elsewhere'(draft, parts, dice) {
    const [part, key, target] = dice.of(
      ['widget', 'P', 'page'],
      ['widget', 'Parent', 'field'],
      ['field', 'Parent', 'field'],
      ['page', 'Parent', 'branch'],
      ['field', 'V', 'content'],
    );
    if (parts[part].length)
      await draft.put(dice.pick(parts[part]), [key], dice.pick(parts[target]));
  },
  async 'add an annotation'(draft, parts, dice) {
    const Subtype = dice.of('FreeText', 'Square', 'Stamp', 'Link', 'Popup', 'Watermark', undefined);
    const entries = dict({ Subtype, ...placeOf(dice), ...lookOf(draft, dice) });
    await draft.append(
      dice.pick(parts.page),
      ['Annots'],
      dice.oneIn(3) ? entries : draft.add(entries),
    );
  },
  async 'edit a list'(draft, parts, dice) {
    const [ref, ...path] = dice.of(
      [dice.pick(parts.page), 'Annots'],
      [dice.pick(parts.page), 'Annots'],
      [dice.pick(parts.branch), 'Kids'],
      [dice.pick(parts.field) ?? draft.root, 'Kids'],
      [draft.root, 'AcroForm', 'Fields'],
    );
    await editList(draft, ref, path, parts, dice);
  },
  async 'add a page'(draft, parts, dice) {
    const [Parent] = parts.branch;
    const page = dict({ Type: 'Page', Parent, MediaBox: [0, 0, 99, 99] });
    await draft.append(Parent, ['Kids'], draft.add(page));
    if (!dice.oneIn(3)) await draft.put(Parent, ['Count'], parts.page.length + 1);
  },
};
