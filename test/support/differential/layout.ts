// Writes a revision, with room for every way of writing one badly.
import { Stream } from '../../../libs/pdf/src/syntax/objects.ts';
import { serialize } from '../../../libs/pdf/src/syntax/serialize.ts';

/** One object as it will be written: its text, and how the table lists it. */
export function itemOf({ number, generation }, value) {
  const isStream = value instanceof Stream;
  const data = isStream && `\nstream\n${Buffer.from(value.data).toString('latin1')}\nendstream`;
  const body = serialize(value) + (data || '');
  return { number, generation, isStream, body, isListed: true, shift: 0 };
}

/** A well-formed revision of the draft's objects. Its members are there to be spoilt. */
export function layoutOf(draft, kind) {
  const { chain, trailer } = draft.file;
  const kept = ['Root', 'Info', 'ID'].filter((key) => trailer.has(key));
  return {
    /** `table`, `stream`, `hybrid` or `none`. */
    kind,
    items: [...draft.changed.values()].map(({ ref, value }) => itemOf(ref, value)),
    /** Rows for which no object is written, as [number, type, second field, third field]. */
    rows: [],
    /** With room for an object stream and a cross-reference stream. */
    size: draft.size + 2,
    trailer: {
      ...Object.fromEntries(kept.map((key) => [key, serialize(trailer.get(key))])),
      Prev: chain.sections[0].span[0] - chain.base,
    },
    /** Changes to the text of the object stream, and of all from the table on. */
    respellPack: (text) => text,
    respellEnd: (text) => text,
  };
}

const padded = (number, width) => String(number).padStart(width, '0');
const entriesOf = (entries) =>
  Object.entries(entries)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `/${key} ${value}`)
    .join(' ');
const streamObject = (number, entries, data) =>
  `${number} 0 obj\n<< ${entriesOf(entries)} /Length ${data.length} >>\n` +
  `stream\n${data}\nendstream\nendobj\n`;

function tableOf(rows, trailer) {
  const lines = rows.map(
    ([number, type, offset, generation]) =>
      `${number} 1\n${padded(offset, 10)} ${padded(generation, 5)} ${type ? 'n' : 'f'} \n`,
  );
  return `xref\n0 1\n0000000000 65535 f \n${lines.join('')}trailer\n<< ${entriesOf(trailer)} >>\n`;
}

function xrefStreamOf(number, rows, trailer) {
  const data = Buffer.alloc(rows.length * 9);
  for (const [i, [, type, second, third]] of rows.entries()) {
    data.writeUInt8(type, i * 9);
    data.writeUInt32BE(second, i * 9 + 1);
    data.writeUInt32BE(third, i * 9 + 5);
  }
  const Index = `[${rows.map(([first]) => `${first} 1`).join(' ')}]`;
  const entries = { Type: '/XRef', W: '[1 4 4]', Index, ...trailer };
  return streamObject(number, entries, data.toString('latin1'));
}

function objectStreamOf(number, items) {
  let [index, bodies] = ['', ''];
  for (const item of items) {
    index += `${item.number} ${bodies.length} `;
    bodies += `${item.body}\n`;
  }
  const entries = { Type: '/ObjStm', N: items.length, First: index.length };
  return streamObject(number, entries, index + bodies);
}

/** The text to append to a file. `start` is its offset, as the file's tables count. */
export function written(layout, start) {
  const { kind, items, size } = layout;
  const [packNumber, ownNumber] = [size - 2, size - 1];
  const [rows, hidden] = [[...layout.rows], []];
  let text = '\n';
  const here = () => start + text.length;
  const isPacked = (item) => item.isPacked && !item.isStream && kind !== 'table';

  for (const item of items.filter((each) => !isPacked(each))) {
    const { number, generation, header = `${number} ${generation} obj\n` } = item;
    text += item.before ?? '';
    const row = [number, item.type ?? 1, here() + item.shift, item.listedGeneration ?? generation];
    if (item.isListed) (item.isHidden ? hidden : rows).push(row);
    text += `${header}${item.body}${item.after ?? '\nendobj\n'}`;
  }
  const packed = items.filter(isPacked);
  if (packed.length) {
    rows.push([packNumber, 1, here(), 0]);
    text += layout.respellPack(objectStreamOf(packNumber, packed));
    for (const [i, { number, isListed, shift }] of packed.entries())
      if (isListed) hidden.push([number, 2, packNumber, Math.max(0, i + shift)]);
  }
  if (kind === 'none') return text + layout.respellEnd('');

  const sorted = (list) =>
    layout.isUnsorted ? list.toReversed() : list.toSorted(([a], [b]) => a - b);
  const trailer = { Size: size, ...layout.trailer };
  if (kind === 'hybrid') {
    trailer.XRefStm = here();
    text += xrefStreamOf(ownNumber, sorted(hidden), { Size: size, ...layout.hiddenTrailer });
  }
  const section =
    kind === 'stream'
      ? xrefStreamOf(ownNumber, sorted([...rows, ...hidden, [ownNumber, 1, here(), 0]]), trailer)
      : tableOf(sorted(kind === 'table' ? [...rows, ...hidden] : rows), trailer);
  return text + layout.respellEnd(`${section}startxref\n${here()}\n%%EOF\n`);
}
