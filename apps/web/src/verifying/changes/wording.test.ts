import { loadTranslator } from '@freesign/messages';
import { changedWords } from './page-words.ts';
import { cautionOf, summaryOf } from './wording.ts';

const t = await loadTranslator('en', 'comparison');
const pages = (...outcomes) =>
  outcomes.map((outcome, i) => ({ outcome, pair: { before: i + 1, after: i + 1 } }));

it.each([
  [['same', 'same'], 2, 'The changes cannot be seen on any page here.'],
  [['same'], 2, 'Pages compared: 1 of 2. The changes cannot be seen on those pages here.'],
  [
    ['same', 'undrawable'],
    2,
    'Pages compared: 1 of 2. The changes cannot be seen on those pages here.',
  ],
  [['undrawable'], 1, 'Pages compared: 0 of 1.'],
  [['changed', 'added', 'same'], 3, '2 pages differ from the version that was signed.'],
])('claims no more than was compared: %j of %i', (outcomes, total, summary) => {
  expect(summaryOf(pages(...outcomes), total, t).join(' ')).toBe(summary);
});

it('warns of a forbidden change, whatever the pictures show', () => {
  const allowed = { allowed: true, page: 1 };
  for (const compared of [[], pages('same'), pages('changed'), pages('undrawable')]) {
    expect(cautionOf(compared, [allowed, { allowed: false, page: 1 }], t)).toContain(
      'Rely only on',
    );
    expect(cautionOf(compared, [allowed], t)).toBeUndefined();
  }
});

it('quotes only the words that came or went in a region', () => {
  const line = (text, y) => ({ text, box: { x: 0.1, y, width: 0.5, height: 0.02 } });
  const region = { x: 0.3, y: 0.1, width: 0.1, height: 0.1 };
  const before = [line('Rent', 0.1), line('900', 0.15), line('Elsewhere', 0.5)];
  const after = [line('Rent', 0.1), line('9000', 0.15)];
  expect(changedWords(region, before, after)).toEqual({ before: '900', after: '9000' });
});
