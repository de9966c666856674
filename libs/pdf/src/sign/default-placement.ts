import { visibleRect } from '../document/fields.ts';
import { boxOfRect, overlap, type Box, type Placement } from '../document/geometry.ts';
import { readPageMarks } from '../document/page-marks.ts';
import { geometryOf, type Page } from '../document/pages.ts';
import { findCovered } from '../find/covered.ts';
import type { InkMap } from '../find/ink-map.ts';
import type { Signable } from './signable.ts';

/**
 * Sizes in points on a page as wide as A4, from the one that is preferred down to the least that
 * can be read.
 */
const SIZES = [
  [210, 62],
  [165, 48],
  [130, 36],
  [110, 24],
] as const;
const MARGINS = [40, 16, 6];
const STEP = 6;

async function obstaclesOn(
  { file }: Signable,
  page: Page,
): Promise<{ hard: Box[]; images: Box[] }> {
  const { text, images } = await readPageMarks(file, page);
  const geometry = await geometryOf(file, page);
  const hard = [...text];
  for (const item of await file.array(page.dict.get('Annots'))) {
    const annotation = await file.dict(item);
    const rect = annotation && (await visibleRect(file, annotation));
    if (rect && (await file.name(annotation.get('Subtype'))) !== 'Popup')
      hard.push(boxOfRect(geometry, rect));
  }
  // An image that fills the page is a scan or a background, and cannot be avoided.
  return { hard, images: images.filter(({ width, height }) => width * height < 0.6) };
}

/**
 * A spot near the foot of a page that is free of text, fields, signatures and, if possible,
 * pictures.
 */
export async function findFreeSpot(
  signable: Signable,
  pageNumber = signable.pages.count,
  _ink?: InkMap,
): Promise<Placement> {
  const page = await signable.pages.page(pageNumber);
  const geometry = await geometryOf(signable.file, page);
  const { hard, images } = await obstaclesOn(signable, page);
  // Posters get a larger signature and labels a smaller one.
  const scale = Math.max(
    Math.min(geometry.width, geometry.height) / 612,
    Math.min(1, geometry.width / 420, geometry.height / 200),
  );
  const across = scale / geometry.width;
  const down = scale / geometry.height;
  let least = { cost: Infinity, box: { x: 0.6, y: 0.9, width: 0.3, height: 0.08 } };

  for (const obstacles of images.length ? [[...hard, ...images], hard] : [hard]) {
    for (const [points, pointsHigh] of SIZES) {
      const width = points * across;
      const height = pointsHigh * down;
      for (const margin of MARGINS) {
        const stepX = Math.max(STEP * across, 0.01);
        const stepY = Math.max(STEP * down, 0.005);
        for (let y = 1 - margin * down - height; y >= margin * down; y -= stepY) {
          const band = { x: 0, y: y - 2 * down, width: 1, height: height + 4 * down };
          const near = obstacles.filter((obstacle) => overlap(band, obstacle) > 0);
          for (let x = 1 - margin * across - width; x >= margin * across; x -= stepX) {
            const padded = { ...band, x: x - 2 * across, width: width + 4 * across };
            const cost = costOf(padded, near, least.cost);
            if (cost === 0) return { page: pageNumber, x, y, width, height };
            if (cost < least.cost) least = { cost, box: { x, y, width, height } };
          }
        }
      }
    }
  }
  return { page: pageNumber, ...least.box };
}

/** A spot that covers nothing. Undefined where none is known. */
export async function findEmptySpot(
  signable: Signable,
  pageNumber = signable.pages.count,
  ink?: InkMap,
): Promise<Placement | undefined> {
  const spot = await findFreeSpot(signable, pageNumber, ink);
  const [isCovering] = await findCovered(signable, [spot]);
  return isCovering ? undefined : spot;
}

function costOf(box: Box, obstacles: readonly Box[], enough: number): number {
  let cost = 0;
  for (const obstacle of obstacles) {
    if (cost >= enough) break;
    cost += overlap(box, obstacle);
  }
  return cost;
}
