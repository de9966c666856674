import { liesOver, readBeneath, type Beneath } from '../compare/beneath.ts';
import type { Placement } from '../document/geometry.ts';
import type { Signable } from '../sign/signable.ts';

/** Past this many places, walking the page tree once is cheaper than finding each page. */
const FEW_PLACES = 20;

/**
 * For a new field at each of these places, whether the verifier will say that it lies over
 * something: text, a field's value, a signature or, in a file that is signed already, a picture.
 * Without `areNew` the fields are the file's own, which may lie over a picture.
 */
export async function findCovered(
  { file, pages, fields, signatures }: Signable,
  placements: readonly Placement[],
  { areNew = true } = {},
): Promise<boolean[]> {
  const owners = new Map(
    fields.flatMap((field) => field.widgets.map(({ ref }) => [ref.number, field] as const)),
  );
  const all = placements.length > FEW_PLACES ? await pages.all() : [];
  const covered = placements.map(() => false);
  let current: { page: number; beneath: Beneath } | undefined;
  for (const [i, placement] of [...placements.entries()].sort((a, b) => a[1].page - b[1].page)) {
    if (current?.page !== placement.page) {
      const page = all[placement.page - 1] ?? (await pages.page(placement.page));
      current = { page: placement.page, beneath: await readBeneath(file, page, { file, owners }) };
    }
    const { marks, picture } = liesOver(current.beneath, placement);
    covered[i] = marks !== undefined || (picture && areNew && signatures.length > 0);
  }
  return covered;
}
