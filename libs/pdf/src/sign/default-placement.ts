import { LARGE_SHARE, type Box, type Placement, type Rect } from '../document/geometry.ts';
import { readPageContent } from '../document/page-content.ts';
import { phrasesOf } from '../document/phrases.ts';
import { grown, heightOf, toBox, toRect, widthOf, type Size } from '../document/rects.ts';
import type { InkMap } from '../find/ink-map.ts';
import { annotationRects, fillsPage, inkedDrawings } from '../find/obstacles.ts';
import { Occupancy } from '../find/occupancy.ts';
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
const CLEARANCE = 2;

interface Obstacles {
  size: Size;
  /** Text, lines to write on, fields and comments. */
  written: Rect[];
  images: Rect[];
  drawings: Rect[];
  /** False where the page may show more. */
  areAll: boolean;
}

interface Spot {
  box: Box;
  /** Zero where it touches nothing. */
  cost: number;
}

async function obstaclesOn({ file, pages }: Signable, pageNumber: number): Promise<Obstacles> {
  const page = await pages.page(pageNumber);
  const content = await readPageContent(file, page);
  // Accents and descenders reach past the estimate of a line's height.
  const text = content.runs
    .flatMap(phrasesOf)
    .map(({ rect }) => grown(rect, Math.min(widthOf(rect), heightOf(rect)) * 0.2));
  return {
    size: content,
    written: [...text, ...(await annotationRects(file, page))],
    images: content.images,
    drawings: inkedDrawings(content).map(({ rect }) => rect),
    areAll: content.hasAllDrawings,
  };
}

/** The largest and lowest spot that touches nothing, or else the one that touches least. */
function bestSpot(size: Size, obstacles: Rect[], ink?: InkMap): Spot {
  const taken = new Occupancy(
    obstacles.map((rect) => toBox(rect, size)),
    ink,
  );
  // Posters get a larger signature and labels a smaller one.
  const scale = Math.max(
    Math.min(size.width, size.height) / 612,
    Math.min(1, size.width / 420, size.height / 200),
  );
  const across = scale / size.width;
  const down = scale / size.height;
  const stepX = Math.max(STEP * across, 0.01);
  const stepY = Math.max(STEP * down, 0.005);
  let least = { cost: Infinity, box: { x: 0.6, y: 0.9, width: 0.3, height: 0.08 } };
  for (const [points, pointsHigh] of SIZES) {
    const width = points * across;
    const height = pointsHigh * down;
    if (width * height >= LARGE_SHARE) continue;
    for (const margin of MARGINS) {
      for (let y = 1 - margin * down - height; y >= margin * down; y -= stepY) {
        for (let x = 1 - margin * across - width; x >= margin * across; x -= stepX) {
          const cost = taken.within({
            x: x - CLEARANCE * across,
            y: y - CLEARANCE * down,
            width: width + 2 * CLEARANCE * across,
            height: height + 2 * CLEARANCE * down,
          });
          if (cost < least.cost) least = { cost, box: { x, y, width, height } };
          if (cost === 0) return least;
        }
      }
    }
  }
  return least;
}

function emptyBox(obstacles: Obstacles, ink?: InkMap): Box | undefined {
  const { size, written, images, drawings, areAll } = obstacles;
  if (!areAll && !ink) return undefined;
  let spot = bestSpot(size, [...written, ...images, ...drawings], ink);
  // Only pixels can tell the empty parts of a scan or a background.
  if (spot.cost > 0 && ink) spot = bestSpot(size, written, ink);
  return spot.cost === 0 ? spot.box : undefined;
}

/**
 * A spot near the foot of a page that covers no ink of any kind. Undefined where none is known:
 * without the page's pixels, all of a picture counts as ink.
 */
export async function findEmptySpot(
  signable: Signable,
  page = signable.pages.count,
  ink?: InkMap,
  taken: readonly Placement[] = [],
): Promise<Placement | undefined> {
  const obstacles = await obstaclesOn(signable, page);
  for (const other of taken) {
    if (other.page === page) obstacles.written.push(toRect(other, obstacles.size));
  }
  const box = emptyBox(obstacles, ink);
  return box && { page, ...box };
}

/** An empty spot, else one that is free of text and fields, else the one that covers least. */
export async function findFreeSpot(
  signable: Signable,
  page = signable.pages.count,
  ink?: InkMap,
): Promise<Placement> {
  const obstacles = await obstaclesOn(signable, page);
  const empty = emptyBox(obstacles, ink);
  if (empty) return { page, ...empty };
  const { size, written, images, drawings } = obstacles;
  const avoidable = [...images, ...drawings].filter((rect) => !fillsPage(rect, size));
  const tidy = bestSpot(size, [...written, ...avoidable], ink);
  return { page, ...(tidy.cost === 0 ? tidy : bestSpot(size, written)).box };
}
