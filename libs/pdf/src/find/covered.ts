import { overlap, type Placement } from '../document/geometry.ts';
import { readPageMarks } from '../document/page-marks.ts';
import { geometryOf } from '../document/pages.ts';
import type { Signable } from '../sign/signable.ts';

/** Whether a new field at each of these places would lie over text. */
export async function findCovered(
  { file, pages }: Signable,
  placements: readonly Placement[],
): Promise<boolean[]> {
  const covered: boolean[] = [];
  for (const placement of placements) {
    const page = await pages.page(placement.page);
    const { width, height } = await geometryOf(file, page);
    const { text } = await readPageMarks(file, page);
    covered.push(text.reduce((sum, box) => sum + overlap(placement, box), 0) * width * height > 12);
  }
  return covered;
}
