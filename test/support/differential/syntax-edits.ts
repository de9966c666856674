// Edits to how a revision is written. Most hold one object in two versions: `same` says what the
// file said before, and `other` would show. Viewers may then differ on which of them counts.
import { dict, Ref, Stream } from '../../../libs/pdf/src/syntax/objects.ts';
import { latin1 } from '../pdfs.ts';
import { INK } from './draft.ts';
import { itemOf } from './layout.ts';

/** Two versions of a page or of its content, and a second catalog that has other pages. */
export async function versionsOf(draft, parts, dice) {
  const ref = dice.pick(dice.of(parts.content, parts.page)) ?? parts.page[0];
  const value = await draft.resolve(ref);
  const other =
    value instanceof Stream
      ? new Stream(dict({ Length: INK.length }), latin1(INK))
      : value.with({ CropBox: [0, 0, 200, 200] });
  const Pages = draft.add(null);
  const page = draft.add(dict({ Type: 'Page', Parent: Pages, MediaBox: [0, 0, 99, 99] }));
  draft.set(Pages, dict({ Type: 'Pages', Kids: [page], Count: 1 }));
  const catalog = draft.add(dict({ Type: 'Catalog', Pages }));
  draft.notes.push(`about object ${ref.number}`);
  return { same: itemOf(ref, value), other: itemOf(ref, other), root: `${catalog.number} 0 R` };
}

const textOf = ({ number, generation, body }) => `${number} ${generation} obj\n${body}\nendobj\n`;

/** Ways to write the start of an object that a scan of the bytes may still find. */
const HEADERS = ['N 0 obj\n', 'N 0 obj', 'N 0obj\n', 'N%\n0 obj\n', 'N 0 %\nobj\n', '+N 0 obj\n']
  .concat(['N +0 obj\n', 'N 1 obj\n', 'N\x000\x00obj\n', 'N\x800\x80obj\n', 'N.0 0 obj\n'])
  .concat([`N${' '.repeat(400)}0 obj\n`, `${'0'.repeat(30)}N 0 obj\n`, 'N -0 obj\n']);

const END_EDITS = [
  [/ n \n/g, ' n\n'],
  [/ n \n/g, ' n\r\n'],
  [/ n \n/g, ' n  \n'],
  [/ n \n/g, ' n %\n'],
  [/\n0+(\d+ \d{5} n)/g, '\n$1'],
  [/(\d{10}) (\d{5}) n /g, '$1 $2n  '],
  [/(\d{10}) 0(\d{4}) n /g, '0$1 $2 n '],
  [/^xref\n/, 'xref'],
  [/^xref\n/, 'xref %\n'],
  [/^xref\n0 1/, 'xref\n1 1'],
  [/^xref\n0 1\n.*\n/, 'xref\n'],
  [/65535 f/, '00000 n'],
  [/trailer\n/, '9999999 0\ntrailer\n'],
  [/trailer\n/, '99999999 1\n0000000000 00000 f \ntrailer\n'],
  [/trailer\n/, 'trailer'],
  [/startxref\n/, 'startxref'],
  [/startxref\n/, 'startxref\n+'],
  [/startxref\n/, `startxref\n${'0'.repeat(8)}`],
  [/startxref\n/, `startxref${' '.repeat(1100)}`],
  [/\nstartxref/, 'startxref'],
  [/\nstartxref/, '\n%startxref'],
  [/startxref\n(\d+)/, (_, offset) => `startxref\n${offset - 1}`],
  [/startxref\n(\d+)/, (_, offset) => `startxref\n${Number(offset) + 2}`],
  [/%%EOF\n/, ''],
  [/%%EOF\n/, `%%EOF${' '.repeat(1100)}`],
  [/%%EOF\n/, `%%EOF${'\0'.repeat(5000)}`],
  [/\/Prev (\d+)/, '/Prev $1.0'],
  [/\/Prev (\d+)/, '/Prev +$1'],
  [/\/Prev (\d+)/, '/Prev [$1]'],
  [/\/Prev (\d+)/, '/Prev $1 0 R'],
  [/\/Prev (\d+)/, '/Pr#65v $1'],
  [/\/Prev (\d+)/, (_, offset) => `/Prev ${offset - 1}`],
  [/\/Prev (\d+)/, '/XRefStm $1'],
  [/\/Prev (\d+)/, '/Prev $1 /XRefStm 0'],
  [/\/Prev (\d+)/, '/Prev $1 /XRefStm (x)'],
  [/\/Prev (\d+)/, ''],
  [/\/Size (\d+)/, '/Size $1.0'],
  [/\/Size (\d+)/, '/Size 3'],
  [/\/Size (\d+)/, (_, size) => `/Size ${size - 3}`],
  [/\/Size (\d+)/, '/Size 99999999'],
  [/\/Size (\d+)/, '/Size 4294967299'],
  [/\/Size (\d+)/, ''],
  [/\/Root/, '/Encrypt null /Root'],
  [/\/Root/, '/Encrypt 7 /Root'],
  [/\/W \[1 4 4\]/, '/W [1.0 4 4]'],
  [/\/Index \[(.*?)\]/, '/Index [$1 1]'],
  [/\/Index \[(.*?)\]/, '/Index [$1 1 5]'],
  [/\/Length \d+/, '/Length 9'],
];

const STREAM_EDITS = [
  [/\/Length \d+/, '/Length 5'],
  [/\/Length \d+/, '/Length 0'],
  [/\/Length \d+/, '/Length 99999'],
  [/\/Length \d+/, ''],
  [/\/Length (\d+)/, '/Length $1.0'],
  [/\nstream\n/, '\nstream\r'],
  [/\nstream\n/, '\nstream \n'],
  [/\nstream\n/, '\nstream'],
  [/\nstream\n/, '%\nstream\r\n'],
  [/\nendstream/, 'endstream'],
  [/\nendstream/, `\nendstreamx\n${INK}\nendstream`],
  [/\nendstream/, `\nendstream\n${INK}\nendstream`],
];

const PACK_EDITS = [
  ...STREAM_EDITS,
  [/\/Type \/ObjStm/, ''],
  [/\/N (\d+)/, '/N $1.0'],
  [/\/N (\d+)/, '/N 99'],
  [/\/N (\d+)/, '/N 0 /N $1'],
  [/\/First (\d+)/, '/First $1.0'],
  [/\/First/, '/Extends 1 0 R /First'],
  [/ 0 obj/, ' 1 obj'],
];

/** Picks from a list, and notes the choice. */
function chosen({ dice, notes }, choices) {
  const choice = dice.pick(choices);
  notes.push(JSON.stringify([choice].flat().map((part) => String(part).slice(0, 50))));
  return choice;
}

function respelling(draft, edits) {
  const [from, to] = chosen(draft, edits);
  return (text) => text.replace(from, to);
}

const inAnyOrder = (draft, a, b) =>
  chosen(draft, ['first', 'last']) === 'first' ? [b, a] : [a, b];

function pack(layout, draft, ...items) {
  layout.kind = chosen(draft, ['stream', 'stream', 'hybrid']);
  layout.items.push(...items.map((item) => ({ ...item, isPacked: true })));
}

export const SYNTAX_EDITS = {
  'list an object twice': (layout, { same, other }, draft) =>
    layout.items.push(...inAnyOrder(draft, same, other)),
  'leave a version unlisted'(layout, { same, other }, draft) {
    const header = chosen(draft, HEADERS).replace('N', other.number);
    const unlisted = { ...other, header, isListed: false };
    layout.items.push(...(draft.dice.oneIn(2) ? [unlisted] : inAnyOrder(draft, same, unlisted)));
  },
  'put a version inside another object'(layout, { other }, draft) {
    const text = `\n${textOf(other)}`;
    const stream = `<< /Length ${text.length} >>\nstream\n${text}\nendstream`;
    const body = { string: `(${text})`, stream }[chosen(draft, ['string', 'stream'])];
    layout.items.push({ ...itemOf(new Ref(layout.size - 2), null), body });
    layout.size += 1;
  },
  'respell a header'(layout, { same }, draft) {
    layout.items.push({ ...same, header: chosen(draft, HEADERS).replace('N', same.number) });
  },
  'respell the end of an object'(layout, { same, other }, draft) {
    const after = chosen(draft, ['\n', 'endobj\n', ' 7 endobj\n', `\n${other.body}\nendobj\n`]);
    layout.items.push({ ...same, after });
  },
  'change a generation'(layout, { same, other }, draft) {
    const [generation, listedGeneration] = chosen(draft, [
      [1, 1],
      [0, 1],
      [1, 0],
      [65536, 65536],
    ]);
    layout.items.push({ ...draft.dice.of(same, other), generation, listedGeneration });
  },
  'free an object'(layout, { same }, draft) {
    const number = chosen(draft, [same.number, 1 + draft.dice.below(draft.size)]);
    layout.rows.push([
      number,
      ...chosen(draft, [
        [0, 0, 1],
        [0, 0, 0],
        [0, 0, 65535],
        [1, 0, 0],
      ]),
    ]);
  },
  'give a row an unknown type'(layout, { other }) {
    layout.kind = 'stream';
    layout.items.push({ ...other, type: 3 });
  },
  'shift an offset'(layout, { same }, draft) {
    layout.items.push({ ...same, before: '\n% \n', shift: chosen(draft, [-4, -3, -1, 1, 3, 900]) });
  },
  'list an object that is not there'(layout, _, draft) {
    layout.rows.push([
      layout.size - 2,
      ...chosen(draft, [
        [1, 3, 0],
        [1, 9e8, 0],
        [1, 0, 0],
      ]),
    ]);
    layout.size += 1;
  },
  'respell a stream'(layout, { same }, draft) {
    layout.items.push({ ...same, body: respelling(draft, STREAM_EDITS)(same.body) });
  },
  'split a hybrid table'(layout, { same, other }, draft) {
    layout.kind = 'hybrid';
    const [shown, hidden] = inAnyOrder(draft, same, other);
    const inTable = chosen(draft, ['object', 'free', 'nothing']);
    if (inTable === 'object') layout.items.push(shown);
    if (inTable === 'free') layout.rows.push([same.number, 0, 0, draft.dice.of(0, 1)]);
    layout.items.push({ ...hidden, isHidden: true, isPacked: draft.dice.oneIn(2) });
  },
  'pack an object': (layout, { same }, draft) => pack(layout, draft, same),
  'pack two versions': (layout, { same, other }, draft) =>
    pack(layout, draft, ...inAnyOrder(draft, same, { ...other, isListed: false })),
  'pack an unlisted version'(layout, { other }, draft) {
    pack(layout, draft, { ...other, isListed: false });
  },
  'give a wrong index': (layout, { same }, draft) => pack(layout, draft, { ...same, shift: 1 }),
  'respell an object stream'(layout, { same }, draft) {
    pack(layout, draft, same);
    layout.respellPack = respelling(draft, PACK_EDITS);
  },
  'respell the table'(layout, { same }, draft) {
    if (draft.dice.oneIn(2)) layout.items.push(same);
    layout.respellEnd = respelling(draft, END_EDITS);
  },
  'list the rows backwards'(layout, { same }) {
    layout.items.push(same);
    layout.isUnsorted = true;
  },
  'skip revisions'(layout, _, { file: { chain }, dice }) {
    layout.trailer.Prev = dice.pick(chain.sections).span[0] - chain.base;
  },
  'name a second catalog'(layout, { root }, draft) {
    const stray = `trailer\n<< /Root ${root} /Size ${layout.size} >>\n`;
    const where = chosen(draft, ['key', 'before', 'after', 'hybrid']);
    if (where === 'key') layout.trailer.Root = `${root} /Root ${layout.trailer.Root}`;
    if (where === 'before') layout.items[0].before = stray;
    if (where === 'after') layout.respellEnd = (text) => text.replace('startxref', `${stray}$&`);
    if (where === 'hybrid') Object.assign(layout, { kind: where, hiddenTrailer: { Root: root } });
  },
  'write after the end'(layout, { other, root }, draft) {
    const more = chosen(draft, [textOf(other), `trailer << /Root ${root} >>`, 'startxref\n0\n']);
    layout.respellEnd = (text) => text + more;
  },
  'write no table'(layout, { other }, draft) {
    const end = `startxref\n${layout.trailer.Prev}\n%%EOF\n`;
    const ending = chosen(draft, ['', '%%EOF\n', end]);
    Object.assign(layout, { kind: 'none', respellEnd: () => ending });
    layout.items.push(other);
  },
};
