import { PageColumn } from './page-column.ts';

it('takes unread pages to be like the first, and moves only what follows a page that differs', () => {
  const column = new PageColumn(1000);
  expect(column.learn(1, { width: 600, height: 600 })).toBe(true);
  expect(column.learn(2, { width: 600, height: 600 })).toBe(false);
  const [own, next] = [column.top(500), column.top(501)];
  column.learn(500, { width: 100, height: 300 });
  expect(column.top(500)).toBe(own);
  expect(column.top(501)).toBeCloseTo(next + 2);
  const offsets = [-5, own - 0.001, own, own + 2.9, column.height + 5];
  expect(offsets.map((offset) => column.pageAt(offset))).toEqual([1, 499, 500, 500, 1000]);
});
