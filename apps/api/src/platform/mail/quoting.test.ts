import { quoted, shownAddress, unlinked, unlinkedLines } from './quoting.ts';

it.each([
  ['https://acme.example/pay', 'https[:]//acme[.]example/pay'],
  ['WWW.ACME.COM', 'WWW[.]ACME[.]COM'],
  ['legal@acme.example', 'legal[at]acme[.]example'],
  ['bücher.рф', 'bücher[.]рф'],
  ['acme\u200b.\u200bcom', 'acme\u200b[.]\u200bcom'],
  ['acme。com', 'acme[.]com'],
  ['192.0.2.1/pay', '192[.]0[.]2[.]1/pay'],
  ['tel:+15550100', 'tel[:]+15550100'],
  ['\\\\host\\share', '[\\]\\host\\share'],
  ['lease.pdf.zip', 'lease.pdf[.]zip'],
  ['acme.doctor', 'acme[.]doctor'],
  ['a\u202eb', 'a\ufffdb'],
])('writes %s so that it is no link', (text, shown) => expect(unlinked(text)).toBe(shown));

it.each([
  'Lease.pdf',
  'J.R.R. Tolkien, Ph.D.',
  'Rent: 1.200,50 € from 01.02.2027 at 10:30, e.g. by transfer.',
  'Flat 3 @ Main St. 5',
  '契約書です。署名してください。',
])('leaves %s as it is', (text) => expect(unlinked(text)).toBe(text));

it('keeps a quotation open to its end', () =>
  expect(quoted('x" is overdue. “Pay”')).toBe(`"x' is overdue. 'Pay'"`));

it.each([
  ['es', 'x» vence. >> «Pague', `«x' vence. ' 'Pague»`],
  ['de', 'x“ ist fällig. „Zahlen', `„x' ist fällig. 'Zahlen“`],
  ['ja', 'x」は期限切れ｢', `「x'は期限切れ'」`],
  ['en', '「契約」 «bail»', '"「契約」 «bail»"'],
])('keeps a quotation in %s open to its end', (language, text, shown) =>
  expect(quoted(text, language)).toBe(shown),
);

it('keeps paragraphs, but no run of empty lines', () =>
  expect(unlinkedLines('\na\r\n\n \n\nb\u2028c\n')).toEqual(['a', '', 'b', 'c']));

it('shows an address as it is, unless it begins like a web address', () =>
  expect(['ada.lee@example.com', 'acme.example/pay#@example.com'].map(shownAddress)).toEqual([
    'ada.lee@example.com',
    'acme[.]example/pay#@example.com',
  ]));
