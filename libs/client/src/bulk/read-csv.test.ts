import { readCsv } from './read-csv.ts';

const LIST =
  'name,email,Rent\nZoë O’Neil,zoe@example.com,007 €\nJosé,jose@example.com,01/02/2027\n';
const CELLS = [
  ['Zoë O’Neil', 'zoe@example.com', '007 €'],
  ['José', 'jose@example.com', '01/02/2027'],
];
const bytesOf = (saved: string | Buffer): Buffer => Buffer.from(saved);
const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');

it.each<[string, string | Buffer]>([
  ['plain', LIST],
  ['semicolons', LIST.replaceAll(',', ';')],
  ["Excel's Unicode text", utf16(`\ufeff${LIST.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`)],
  ['UTF-16, big-endian and without a mark', utf16(LIST).swap16()],
  ['a byte-order mark', `\ufeff${LIST}`],
  ['Windows-1252', latin1(LIST.replace('’', '\x92').replace('€', '\x80'))],
  ['lone carriage returns', LIST.replaceAll('\n', '\r')],
  ['a sep= line', `sep=;\n${LIST.replaceAll(',', ';')}`],
  ['a title with commas', `Tenants, by name, 2027;;\n;;\n${LIST.replaceAll(',', ';')}`],
  ['empty rows', `\n${LIST.replaceAll('\n', '\n,,\n\n')}`],
  ['spaces and quotes', LIST.replace(/[^,\n]+/g, '" $& "')],
  ['zeros kept by a formula', LIST.replace('007 €', '"=""007 €"""')],
  ['the header twice', LIST.replace('José', 'name,email,Rent\nJosé')],
  ['Ctrl-Z at the end', `${LIST}\x1a`],
])('reads the same values from %s', async (_, saved) => {
  const { header, rows } = await readCsv(bytesOf(saved));
  expect(header).toEqual(['name', 'email', 'Rent']);
  expect(rows.map(({ cells }) => cells)).toEqual(CELLS);
});

it('numbers rows as a spreadsheet does, and says what it left out', async () => {
  const table = await readCsv(bytesOf('June\n\nname;email;Note\nA;a@b.c;"1,5\n2,5"\n\nB;b@b.c;'));
  expect(table.rows).toEqual([
    { number: 4, cells: ['A', 'a@b.c', '1,5\n2,5'] },
    { number: 6, cells: ['B', 'b@b.c', ''] },
  ]);
  expect(table.notes).toEqual(['The headings are in row 3. What is above them is left out.']);
});

it.each<[string, string | Buffer, RegExp]>([
  ['nothing', ' \n', /is empty/],
  ['only headings', 'name,email\n,\n', /nobody under them/],
  ['no headings', 'Ada,ada@example.email\n', /no row of headings/],
  ['a workbook', 'PK\x03\x04\x14\0', /workbook.*CSV UTF-8/],
  ['an open quote', 'name,email\nA,a@b.c\n"B,b@b.c\nC,c@b.c', /^Row 3 has a quotation mark/],
  ['Windows-1251', latin1('name,email\n\xc8\xe2\xe0\xed,a@b.c'), /^Line 2 .* encoding/],
  ['Mac Roman', latin1('name,email\nJos\x8e,a@b.c'), /^Line 2 .* encoding/],
  ['two encodings', latin1('name,email\nJos\xe9,a@b.c\nJos\xc3\xa9,b@b.c'), /^Line 3 .* encoding/],
  ['too many rows', `name,email\n${'A,a@b.c\n'.repeat(10_001)}`, /10001 rows/],
])('names the cause for %s', async (_, saved, cause) => {
  await expect(readCsv(bytesOf(saved))).rejects.toThrow(cause);
});
