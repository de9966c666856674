import { inkOf, isDark } from './ink.ts';

const row = (...greys) => ({
  data: new Uint8ClampedArray(greys.flatMap((grey) => [grey, grey, grey, 255])),
  width: greys.length,
  height: 1,
});

it.each([
  ['pale ink on white', [255, 255, 225, 255, 0], [0, 0, 1, 0, 1]],
  ['a scan with noise', [226, 231, 219, 238, 90], [0, 0, 0, 0, 1]],
  ['light ink on black', [0, 0, 255, 0, 4], [0, 0, 1, 0, 0]],
])('finds the ink in %s', (_, greys, ink) => {
  expect([...inkOf(row(...greys)).ink]).toEqual(ink);
});

it('does not take a line of print for a dark ground', () => {
  expect(isDark(row(255, 255, 0, 255, 255))).toBe(false);
  expect(isDark(row(40, 40, 255, 40, 40))).toBe(true);
});
