// Where a signature goes by default, judged by Poppler's pixels.
import { readFileSync } from 'node:fs';
import {
  bytesSource,
  findCovered,
  findEmptySpot,
  findSuggestions,
  openSignable,
} from '@freesign/pdf';
import { manifest, sampled } from '../support/files.ts';
import { render } from '../support/judges.ts';
import { greysOf } from '../support/looks.ts';

const FAULTS = /^(scan-small|scan-full-page|inline-images|ruled-table|dark-page)\./;
const files = [
  ...sampled(manifest('unsigned').filter((file) => file.expect === 'signed')),
  ...manifest('faults').filter(({ file }) => FAULTS.test(file)),
];

/** The ground is the commonest grey. */
function inkMapOf({ width, height, pixels }) {
  const counts = new Uint32Array(256);
  for (let i = 0; i < pixels.length; i += 7) counts[pixels[i]]++;
  const ground = counts.indexOf(Math.max(...counts));
  return { width, height, ink: pixels.map((grey) => grey > ground + 40 || grey < ground - 40) };
}

it.each(files)('covers no ink in $file', async ({ file, path, password }) => {
  const signable = await openSignable(bytesSource(readFileSync(path)), password);
  const { count } = signable.pages;
  const map = inkMapOf(await render(path, count, password));
  const spots = [await findEmptySpot(signable), await findEmptySpot(signable, count, map)];
  for (const spot of spots.filter(Boolean))
    expect(greysOf({ ...map, pixels: map.ink }, spot).includes(1)).toBe(false);
  // Only this file's last page is full.
  if (file !== 'wpdf-junk-after-header.pdf') expect(spots[1]).toBeDefined();

  const found = (await findSuggestions(signable)).filter(({ source }) => source !== 'field');
  expect(
    await findCovered(
      signable,
      found.map(({ placement }) => placement),
    ),
  ).not.toContain(true);
});
