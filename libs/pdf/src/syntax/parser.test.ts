import fc from 'fast-check';
import { latin1 } from '../../../../test/support/pdfs.ts';
import { Dict, Name, PdfString, Ref } from './objects.ts';
import { Parser } from './parser.ts';
import { serialize } from './serialize.ts';
import { decodeText, textString } from './text-strings.ts';

const parse = (text) => new Parser(latin1(text)).value();
const name = fc.uint8Array({ minLength: 1 }).map((bytes) => String.fromCharCode(...bytes));

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.boolean(),
    fc.integer().map((n) => n / 8),
    name.map((text) => new Name(text)),
    fc.uint8Array().map((bytes) => new PdfString(bytes)),
    fc.nat().map((number) => new Ref(number)),
    fc.array(tie('value')),
    fc.array(fc.tuple(name, tie('value'))).map((entries) => new Dict(new Map(entries))),
  ),
}));

it('reads back whatever it writes', () => {
  fc.assert(
    fc.property(value, (written) => serialize(parse(serialize(written))) === serialize(written)),
  );
});

it('keeps any text as text', () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.string(), fc.string({ unit: 'grapheme' })),
      (text) => decodeText(parse(serialize(textString(text)))) === text,
    ),
  );
});

it.each([
  ['(a\\051\\\n(b)\\n)', '<61292862290a>'],
  ['<4 1 4>', '(A@)'],
  ['/A#2342', '/A#2342'],
  ['[1 0 R 1 0 2 % comment\n +.50]', '[1 0 R 1 0 2 +.50]'],
])('reads %j', (text, expected) => expect(serialize(parse(text))).toBe(expected));

it('reads a long hexadecimal string by the rules of a short one', () => {
  const bytesOf = (text) => [...new Parser(Buffer.from(text, 'latin1')).value().bytes];
  const [long, start] = ['aB'.repeat(200), Array(200).fill(0xab)];
  expect(bytesOf(`<${long}>`)).toEqual(start);
  expect(bytesOf(`<${long}7>`)).toEqual([...start, 0x70]);
  expect(bytesOf(`<${long}0\n1 >`)).toEqual([...start, 1]);
  expect(() => bytesOf(`<${long}`)).toThrow('hexadecimal');
  for (let byte = 0; byte < 256; byte++) {
    const character = String.fromCharCode(byte);
    if (/[\da-fA-F>\0\t\n\f\r ]/.test(character)) continue;
    for (const end of [`0${character}`, `${character}0`])
      expect(() => bytesOf(`<${long}${end}>`)).toThrow('hexadecimal');
  }
});
