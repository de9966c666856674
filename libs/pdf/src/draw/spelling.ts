// Shaping merges, splits and reorders characters. Text is copied from a PDF by what each glyph is
// said to mean, and pdf.js ignores /ActualText, so the meanings alone must spell the text in order.
import { mirrored } from './bidi.ts';
import type { Cluster, PlacedGlyph } from './shaping.ts';

/** Characters, on a glyph that is drawn or else on a blank of some width. */
export type Carrier = { text: string } & ({ shown: PlacedGlyph } | { x: number; width: number });

/** Readers take these to have no width, and would see a gap after a wide glyph that meant one. */
const WITHOUT_WIDTH = /[\p{Mn}\p{Cf}]/u;

/**
 * Hands a cluster's characters to its glyphs from left to right: letters to those that advance, and
 * marks to the others. `silent` are left over, such as the dots of an Arabic letter.
 */
export function spell(
  { text, glyphs, x, width }: Cluster,
  isRightToLeft: boolean,
): { carriers: Carrier[]; silent: PlacedGlyph[] } {
  // Readers reverse right-to-left text character by character, the letters of a ligature too.
  const characters = isRightToLeft ? [...text].map(mirrored).reverse() : [...text];
  const wide = glyphs.filter(({ advance }) => advance > 0);
  const marks = glyphs.filter(({ advance }) => advance <= 0);
  const lastLetter = characters.findLastIndex((character) => !WITHOUT_WIDTH.test(character));
  const carriers: Carrier[] = [];
  let pen = x;
  for (const [i, character] of characters.entries()) {
    const last = carriers.at(-1);
    const isMark = WITHOUT_WIDTH.test(character);
    const spansTheRest = i === lastLetter && (wide.length > 1 || glyphs.length === 0);
    // Without /ActualText, Poppler would take a raised mark for another line.
    const isUnseen = spansTheRest || (isMark && isRightToLeft);
    const shown = isUnseen ? undefined : (isMark ? marks : wide).shift();
    if (shown) {
      carriers.push({ text: character, shown });
      pen += shown.advance;
    } else if (spansTheRest) {
      carriers.push({ text: character, x: pen, width: x + width - pen });
      pen = x + width;
    } else if (last && isMark === WITHOUT_WIDTH.test(last.text)) last.text += character;
    else carriers.push({ text: character, x: pen, width: 0 });
  }
  return { carriers, silent: [...wide, ...marks] };
}
