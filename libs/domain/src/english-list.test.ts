import { englishList } from './english-list.ts';

it.each(['conjunction', 'disjunction'])('writes a %s as Intl does', (type) => {
  const format = new Intl.ListFormat('en-GB', { type });
  for (let count = 0; count <= 4; count++) {
    const items = ['“A, B”', 'C', 'and', '{0}'].slice(0, count);
    expect(englishList(items, type)).toBe(format.format(items));
  }
});
