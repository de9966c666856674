import fc from 'fast-check';
import { checkName, normalizeCode, normalizeEmail, normalizeName, printable } from './people.ts';

it.each([
  [' Name@Example.COM\u00a0', 'name@example.com'],
  ['name+tag@Bücher.example', 'name+tag@xn--bcher-kva.example'],
  ['name@例え.テスト', 'name@xn--r8jz45g.xn--zckzah'],
  ['ada.o’neil@example.org', "ada.o'neil@example.org"],
  ['\u202aada@example.org\u202c', 'ada@example.org'],
  ['ｔａｒｏ＠ｅｘａｍｐｌｅ．ｊｐ', 'taro@example.jp'],
])('reads the address %j as %s', (typed, clean) => expect(normalizeEmail(typed)).toBe(clean));

it.each([
  '',
  'name',
  'a@b@example.com',
  'a@example.com\r\nBcc: b',
  'a@example.com,b',
  'a b@example.com',
  'a@exam\nple.com',
  'a@127.0.0.1',
  'ü@example.com',
])('refuses the address %j', (typed) =>
  expect(() => normalizeEmail(typed)).toThrow(expect.objectContaining({ code: 'invalid_email' })),
);

it('leaves a clean address as it is', () => {
  fc.assert(
    fc.property(
      fc.stringMatching(/^[a-zA-Z0-9+]{1,20}@[a-zA-Zäöü]{1,10}\.org$/),
      (typed) => normalizeEmail(normalizeEmail(typed)) === normalizeEmail(typed),
    ),
  );
});

it.each(['123 456', ' 123-456\n', '１２３４５６', '١٢٣٤٥٦', '۱۲۳۴۵۶', '১২৩৪৫৬', '၁၂၃၄၅၆'])(
  'reads the code %j',
  (typed) => expect(normalizeCode(typed)).toBe('123456'),
);

it.each([
  ['\u202aAda Quigley\u202c', 'Ada Quigley'],
  ['\u2067 ليلى حسن \u2069', 'ليلى حسن'],
  ['Zoe\u0308\u3000Quigley', 'Zoë Quigley'],
  ['علی\u200cرضا', 'علی\u200cرضا'],
  ['\ufa19田 花子', '\ufa19田 花子'],
])('reads the name %j as %j', (typed, name) => expect(checkName(normalizeName(typed))).toBe(name));

it.each(['', '\u200b', 'a\u202eb', 'a\x1b[2J', '\ud800', 'x'.repeat(201)])(
  'refuses the name %j',
  (name) => expect(() => checkName(name)).toThrow('one line'),
);

it('keeps escape sequences out of a terminal', () =>
  expect(printable('a\x1b[2J\r')).toBe('a\ufffd[2J\ufffd'));
