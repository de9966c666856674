import type { Placement, Rect } from '../document/geometry.ts';
import { readPageContent } from '../document/page-content.ts';
import { areaOf, shared, toRect } from '../document/rects.ts';
import type { Stamp } from '../draw/appearances.ts';
import type { Signable } from '../sign/signable.ts';

/** Ink of our colours cannot be read on a ground that is darker than this. */
const DARK = 0.55;

/** Whether a place lies on a dark fill, or on a picture or a pattern, which could be dark. */
async function mayBeDark({ file, pages }: Signable, placement: Placement): Promise<boolean> {
  const content = await readPageContent(file, await pages.page(placement.page));
  const place = toRect(placement, content);
  const isUnder = (rect: Rect): boolean => areaOf(shared(place, rect)) > areaOf(place) * 0.3;
  const topmost = content.drawings.filter(({ rect }) => isUnder(rect)).at(-1);
  return content.images.some(isUnder) || (topmost !== undefined && (topmost.lightness ?? 0) < DARK);
}

/** The stamp with a backing where it may need one, unless its look has settled that. */
export async function legibleAt(
  signable: Signable,
  placement: Placement | undefined,
  stamp: Stamp,
): Promise<Stamp> {
  if (!placement || stamp.look?.backing !== undefined) return stamp;
  return { ...stamp, look: { ...stamp.look, backing: await mayBeDark(signable, placement) } };
}
