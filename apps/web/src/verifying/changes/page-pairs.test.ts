import fc from 'fast-check';
import { mostTellingFirst, pairPages } from './page-pairs.ts';

const spelt = (pairs) =>
  pairs.map(({ before = '+', after = '-' }) => `${before}${after}`).join(' ');

it.each([
  ['nothing', 'abc', 'abc', '11 22 33'],
  ['an inserted page', 'abc', 'axbc', '11 +2 23 34'],
  ['a removed page', 'abc', 'bc', '1- 21 32'],
  ['a replaced page', 'abc', 'axc', '11 22 33'],
  ['the last page moved to the front', 'abcd', 'dabc', '+1 12 23 34 4-'],
  ['a page that is listed twice', 'ab', 'abb', '11 +2 23'],
])('pairs the pages after %s', (_, before, after, pairs) => {
  expect(spelt(pairPages([...before], [...after]))).toBe(pairs);
});

it('leaves out no page, and keeps both orders', () => {
  const ids = fc.array(fc.nat(8));
  fc.assert(
    fc.property(ids, ids, (before, after) => {
      const pairs = pairPages(before, after);
      for (const [side, pages] of Object.entries({ before, after }))
        expect(pairs.flatMap((pair) => pair[side] ?? [])).toEqual(pages.map((_, i) => i + 1));
    }),
  );
});

it('begins with what is not allowed, and ends with the pages that no change names', () => {
  const changes = [
    { page: 2, allowed: true },
    { page: 4, allowed: false },
    { page: null, allowed: false },
  ];
  const pairs = pairPages([...'abcd'], [...'abcde']);
  expect(spelt(mostTellingFirst(pairs, changes))).toBe('44 +5 22 11 33');
});
