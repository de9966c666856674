// Edits after which an object says the same, by one reading of the standard.
import { deflateRawSync, deflateSync } from 'node:zlib';
import {
  Dict,
  Name,
  numberOf,
  PdfString,
  Ref,
  Stream,
} from '../../../libs/pdf/src/syntax/objects.ts';
import { serialize } from '../../../libs/pdf/src/syntax/serialize.ts';
import { latin1 } from '../pdfs.ts';
import { dictOf, raw } from './draft.ts';
import { ENTRIES } from './entries.ts';
import { anyPart, anyPlace } from './object-edits.ts';

const hex = (bytes) => Buffer.from(bytes).toString('hex');

function spellingsOf(value) {
  const text = serialize(value);
  if (numberOf(value) !== undefined) {
    const real = text.includes('.') ? text : `${text}.`;
    const padded = [1, 12, 40, 300].map((zeros) => text.replace(/\d/, `${'0'.repeat(zeros)}$&`));
    return [real, `${real}0`, `${real}${'0'.repeat(300)}`, `+${text}`, `${text}e0`, ...padded];
  }
  if (value instanceof Name) {
    const escaped = value.value.replace(/./g, (letter) => `#${hex(latin1(letter))}`);
    return [`/${escaped}`, `${text}#00`, `${text}#`, `${text}\x80`, `${text}\0`, `${text}\v`];
  }
  if (value instanceof PdfString) {
    const octal = [...value.bytes].map((byte) => `\\${(byte + 256).toString(8)}`).join('');
    const spaced = hex(value.bytes).replace(/./g, '$&\0');
    return [`<${hex(value.bytes)}>`, `<${spaced}>`, `(${octal})`, text.replace('(', '(\\\r\n')];
  }
  if (value instanceof Ref) {
    const { number, generation } = value;
    const gaps = ['\0', '\f', '%\n', '%\r', '\r\n'].map((gap) => text.replaceAll(' ', gap));
    const others = [`+${text}`, `${number} 00000 R`, `${number} ${generation}R`];
    return [...gaps, ...others, `${'0'.repeat(20)}${text}`, `${number + 2 ** 32} 0 R`];
  }
  return [`%x\r${text}`, `%x\f7\n${text}`, `\0${text}`, `%${'x'.repeat(300)}\n${text}`];
}

const ENCODINGS = {
  plain: (data) => [data, {}],
  deflated: (data) => [deflateSync(data), { Filter: 'FlateDecode' }],
  'deflated, in an array': (data) => [deflateSync(data), { Filter: ['FlateDecode'] }],
  'deflated, with a short name': (data) => [deflateSync(data), { Filter: 'Fl' }],
  'deflated, without a checksum': (data) => [
    deflateSync(data).subarray(0, -4),
    { Filter: 'FlateDecode' },
  ],
  'deflated, with a wrong checksum': (data) => [
    Buffer.concat([deflateSync(data).subarray(0, -4), Buffer.alloc(4)]),
    { Filter: 'FlateDecode' },
  ],
  'deflated, with a small window': (data) => [
    Buffer.concat([Buffer.of(0x08, 0x1d), deflateSync(data).subarray(2)]),
    { Filter: 'FlateDecode' },
  ],
  'deflated, with more after it': (data) => [
    Buffer.concat([deflateSync(data), deflateSync('0 0 999 999 re f')]),
    { Filter: 'FlateDecode' },
  ],
  'stored, with a wrong complement': (data) => {
    const stored = deflateSync(data, { level: 0 });
    stored[5] ^= 1;
    return [stored, { Filter: 'FlateDecode' }];
  },
  'deflated, without a header': (data) => [deflateRawSync(data), { Filter: 'FlateDecode' }],
  hexadecimal: (data) => [latin1(`${hex(data)}>`), { Filter: 'ASCIIHexDecode' }],
  'with no filters in an array': (data) => [data, { Filter: [] }],
  'with a null filter': (data) => [data, { Filter: [null] }],
  'with a string for a filter': (data) => [data, { Filter: raw('(FlateDecode)') }],
};

/** Replaces a value with what `change` makes of it, and notes both. */
const atAnyPlace = (change) => async (draft, parts, dice) => {
  const { ref, path } = await anyPlace(draft, parts, dice);
  if (!path) return;
  await draft.edit(ref, path, async (old) => {
    const now = await change(old, draft, dice);
    const shown = (value) => JSON.stringify(serialize(value).slice(0, 50));
    draft.notes.push(`${ref.number}/${path.join('/')} from ${shown(old)} to ${shown(now)}`);
    return now;
  });
};

export const RESPELLINGS = {
  'respell a value': atAnyPlace((old, _, dice) => raw(dice.pick(spellingsOf(old)))),
  'make a value indirect': atAnyPlace((old, draft) => draft.add(old)),
  'refer to a reference': atAnyPlace((old, draft) =>
    draft.add(old instanceof Ref ? old : draft.add(old)),
  ),
  'make a value direct': atAnyPlace(async (old, draft) =>
    (await draft.stream(old)) ? old : draft.resolve(old),
  ),
  'refer to a copy': atAnyPlace(async (old, draft) => draft.add(await draft.resolve(old))),
  'reverse the keys': atAnyPlace((old) =>
    old instanceof Dict ? new Dict(new Map([...old.entries].reverse())) : old,
  ),
  async 'write an object again'(draft, parts, dice) {
    const ref = anyPart(parts, dice);
    draft.notes.push(String(ref.number));
    draft.set(ref, await draft.object(ref));
  },
  async 'move an object, and leave a reference'(draft, parts, dice) {
    const ref = anyPart(parts, dice);
    draft.notes.push(String(ref.number));
    draft.set(ref, draft.add(await draft.object(ref)));
  },
  async 'add an entry that says nothing'(draft, parts, dice) {
    const part = dice.pick(Object.keys(parts).filter((each) => parts[each].length));
    const ref = dice.pick(parts[part]);
    const key = dice.pick(Object.keys(ENTRIES[part]));
    const holder = dictOf(await draft.object(ref));
    if (!(holder instanceof Dict) || holder.has(key)) return;
    await draft.put(ref, [key], dice.of(null, new Ref(draft.size + 50), draft.add(null)));
  },
  async 'repeat a key'(draft, parts, dice) {
    const part = dice.pick(Object.keys(parts).filter((each) => parts[each].length));
    const ref = dice.pick(parts[part]);
    const holder = dictOf(await draft.object(ref));
    const key = dice.pick(Object.keys(ENTRIES[part]).filter((each) => holder?.has?.(each)));
    if (!key) return;
    const values = [serialize(holder.get(key)), dice.pick(ENTRIES[part][key])];
    const again = dice.of(key, `#${hex(latin1(key[0]))}${key.slice(1)}`, `${key}#00`);
    await draft.put(
      ref,
      [key],
      raw((dice.oneIn(2) ? values : values.reverse()).join(` /${again} `)),
    );
  },
  async 'encode a stream anew'(draft, parts, dice) {
    const ref = dice.pick(dice.of(parts.content, parts.drawn));
    const old = ref && (await draft.file.stream(ref));
    const content = old && (await draft.file.decoded(old).catch(() => undefined));
    if (!content) return;
    const [how, encode] = dice.pick(Object.entries(ENCODINGS));
    const [data, entries] = encode(content);
    const cleared = old.dict.with({ Filter: undefined, DecodeParms: undefined });
    draft.set(ref, new Stream(cleared.with({ ...entries, Length: data.length }), data));
    draft.notes.push(`${ref.number} ${how}`);
  },
};
