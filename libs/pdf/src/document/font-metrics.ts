import type { ObjectStore } from '../syntax/object-store.ts';
import { numberOf, type Dict } from '../syntax/objects.ts';

/** Enough of a font to tell how far a string reaches. Widths are in ems. */
export interface FontMetrics {
  bytesPerCode: 1 | 2;
  widthOf(code: number): number;
}

/** About the mean of Helvetica, for the standard fonts, whose widths are not in the file. */
export const UNKNOWN_FONT: FontMetrics = {
  bytesPerCode: 1,
  widthOf: (code) => (code === 32 ? 0.28 : 0.55),
};

export async function readFontMetrics(
  store: ObjectStore,
  font: Dict | undefined,
): Promise<FontMetrics> {
  const descendant = await store.dict((await store.array(font?.get('DescendantFonts')))[0]);
  if (descendant) return compositeMetrics(store, descendant);
  const widths = await store.array(font?.get('Widths'));
  if (!font || widths.length === 0) return UNKNOWN_FONT;
  const first = (await store.number(font.get('FirstChar'))) ?? 0;
  const scale = Math.abs((await store.numbers(font.get('FontMatrix'), 6))?.[0] ?? 0.001);
  return { bytesPerCode: 1, widthOf: (code) => (numberOf(widths[code - first]) ?? 0) * scale };
}

async function compositeMetrics(store: ObjectStore, font: Dict): Promise<FontMetrics> {
  const widths = new Float32Array(65_536).fill((await store.number(font.get('DW'))) ?? 1000);
  const items = await store.array(font.get('W'));
  for (let i = 0, budget = 200_000; i + 1 < items.length && budget > 0;) {
    const first = (await store.number(items[i++])) ?? 0;
    const second = await store.resolve(items[i++]);
    if (Array.isArray(second)) {
      for (const [offset, width] of second.entries()) widths[first + offset] = numberOf(width) ?? 0;
      budget -= second.length;
    } else {
      const last = Math.min(numberOf(second) ?? 0, 65_535);
      widths.fill((await store.number(items[i++])) ?? 0, first, last + 1);
      budget -= Math.max(1, last - first);
    }
  }
  return { bytesPerCode: 2, widthOf: (code) => (widths[code] ?? 0) / 1000 };
}
