import fc from 'fast-check';
import { closeUpOf, seenFrom } from './close-up.ts';
import { differingRegions, MAX_REGIONS } from './regions.ts';

const [WIDTH, HEIGHT] = [200, 300];

/** White, with each patch [x, y, width, height, colour]. */
function picture(...patches) {
  const data = new Uint8ClampedArray(WIDTH * HEIGHT * 4).fill(255);
  for (const [left, top, width, height, colour = [0, 0, 0]] of patches)
    for (let y = top; y < top + height; y++)
      for (let x = left; x < left + width; x++) data.set(colour, 4 * (y * WIDTH + x));
  return { data, width: WIDTH, height: HEIGHT };
}

const regionsOf = (before, after) =>
  differingRegions(before, after).map(({ x, y, width, height }) =>
    [x * WIDTH, y * HEIGHT, width * WIDTH, height * HEIGHT].map(Math.round),
  );

it.each([
  ['one pixel in the last corner', [[199, 299, 1, 1]]],
  ['pale ink in one channel', [[20, 30, 9, 4, [255, 255, 240]]]],
  ['the whole page', [[0, 0, 200, 300]]],
  [
    'two places, from the top down',
    [
      [150, 10, 5, 5],
      [10, 200, 30, 8],
    ],
  ],
])('marks exactly %s, whether it came or went', (_, patches) => {
  const expected = patches.map((patch) => patch.slice(0, 4));
  expect(regionsOf(picture(), picture(...patches))).toEqual(expected);
  expect(regionsOf(picture(...patches), picture())).toEqual(expected);
});

it("marks neither what is in both, nor a browser's noise", () => {
  const text = [10, 10, 50, 5];
  expect(regionsOf(picture(text), picture(text, [0, 100, 200, 50, [253, 254, 252]]))).toEqual([]);
});

it('gives the letters of a word one mark', () => {
  const letters = [10, 16, 22].map((x) => [x, 50, 4, 6]);
  expect(regionsOf(picture(), picture(...letters))).toEqual([[10, 50, 16, 6]]);
});

it('puts every differing pixel in exactly one of a few regions', () => {
  const dots = fc.array(fc.tuple(fc.nat(WIDTH - 1), fc.nat(HEIGHT - 1)), { size: 'medium' });
  const property = fc.property(fc.noBias(dots), (all) => {
    const regions = regionsOf(picture(), picture(...all.map((dot) => [...dot, 1, 1])));
    const holding = ([x, y]) =>
      regions.filter(([l, t, w, h]) => x >= l && x < l + w && y >= t && y < t + h).length;
    expect(regions.length).toBeLessThanOrEqual(MAX_REGIONS);
    expect(all.filter((dot) => holding(dot) !== 1)).toEqual([]);
  });
  fc.assert(property, { numRuns: 40 });
});

it('refuses pictures of different sizes', () => {
  const turned = { ...picture(), width: HEIGHT, height: WIDTH };
  expect(() => differingRegions(picture(), turned)).toThrow('one size');
});

it('keeps a close-up on the page, and its region in it', () => {
  const isInside = ({ x, y, width, height }) =>
    Math.min(x, y) >= 0 && Math.max(x + width, y + height) <= 1 + 1e-9;
  for (const [x, y, width] of [
    [0, 0, 0.01],
    [0.99, 0.98, 0.01],
    [0, 0.5, 1],
  ]) {
    const region = { x, y, width, height: 0.02 };
    const part = closeUpOf(region);
    expect([part, seenFrom(part, region)].map(isInside)).toEqual([true, true]);
  }
});
