import type { Font, Glyph } from 'fontkit';
import { mirrored } from './bidi.ts';
import type { Face } from './font-library.ts';
import type { Shaper } from './harfbuzz.ts';
import { graphemesOf } from './line-breaks.ts';

/** A glyph and its origin, in the font's units from the start of its run. */
export interface PlacedGlyph {
  glyph: Glyph;
  x: number;
  y: number;
  advance: number;
}

/** Characters and the glyphs that show them. It has no glyph where no font has the character. */
export interface Cluster {
  text: string;
  glyphs: PlacedGlyph[];
  x: number;
  width: number;
}

/** Text in one font and one direction, shaped. */
export interface Run {
  text: string;
  font: Font;
  isRightToLeft: boolean;
  /** From left to right. */
  clusters: Cluster[];
  /** In the font's units. */
  width: number;
}

/** Text in one font and at one bidirectional level. */
export interface Piece {
  text: string;
  face: Face;
  level: number;
  /** No font has these characters. The face only lends its size. */
  isMissing?: boolean;
}

/** Of the box that stands for a missing character, in ems. */
const MISSING_WIDTH = 0.7;

/** Invisible characters, except the joiners and selectors that choose a letter's form. */
const WITHOUT_EFFECT =
  /(?![\p{Join_Control}\u180e\p{Variation_Selector}])\p{Default_Ignorable_Code_Point}/gu;

/**
 * Small print in ASCII needs no shaping, and reading a font's tables for it would take a fifth of a
 * whole signing.
 */
const PLAIN = { liga: false, kern: false, mark: false, mkmk: false, ccmp: false, locl: false };

const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

/** Shapes a piece. Only handwriting is kerned where it is all ASCII. */
export function shape(piece: Piece, isHandwriting: boolean): Run {
  const { font, shaper } = piece.face;
  const text = piece.text.replace(WITHOUT_EFFECT, '');
  const isRightToLeft = piece.level % 2 === 1;
  let clusters: Cluster[];
  if (piece.isMissing) clusters = asBoxes(font, text, isRightToLeft);
  else if (shaper) clusters = withHarfBuzz(font, shaper, text, isRightToLeft);
  else if (!isHandwriting && !isRightToLeft && isAscii(text)) clusters = unshaped(font, text);
  else clusters = withFontkit(font, text, isRightToLeft, isHandwriting);
  const width = clusters.reduce((sum, cluster) => sum + cluster.width, 0);
  return { text, font, isRightToLeft, clusters, width };
}

function asBoxes(font: Font, text: string, isRightToLeft: boolean): Cluster[] {
  const width = MISSING_WIDTH * font.unitsPerEm;
  const graphemes = isRightToLeft ? graphemesOf(text).reverse() : graphemesOf(text);
  return graphemes.map((each, i) => ({ text: each, glyphs: [], x: i * width, width }));
}

/** What fontkit gives for `PLAIN`, without the plan that it would make for each word. */
function unshaped(font: Font, text: string): Cluster[] {
  let x = 0;
  return [...text].map((character) => {
    const glyph = font.glyphForCodePoint(character.charCodeAt(0));
    const width = glyph.advanceWidth;
    const cluster = { text: character, glyphs: [{ glyph, x, y: 0, advance: width }], x, width };
    x += width;
    return cluster;
  });
}

function withHarfBuzz(font: Font, shaper: Shaper, text: string, isRightToLeft: boolean): Cluster[] {
  const shaped = shaper(text, isRightToLeft);
  const starts = [...new Set(shaped.map(({ cluster }) => cluster))].sort((a, b) => a - b);
  const texts = new Map(starts.map((start, i) => [start, text.slice(start, starts[i + 1])]));
  const clusters = new Map<number, Cluster>();
  let x = 0;
  for (const { id, cluster: start, xAdvance, xOffset, yOffset } of shaped) {
    const cluster = clusters.get(start) ?? {
      text: texts.get(start) ?? '',
      glyphs: [],
      x,
      width: 0,
    };
    clusters.set(start, cluster);
    cluster.glyphs.push({
      glyph: font.getGlyph(id),
      x: x + xOffset,
      y: yOffset,
      advance: xAdvance,
    });
    cluster.width += xAdvance;
    x += xAdvance;
  }
  return [...clusters.values()];
}

function withFontkit(
  font: Font,
  text: string,
  isRightToLeft: boolean,
  isHandwriting: boolean,
): Cluster[] {
  const turned = (part: string): string =>
    isRightToLeft ? [...part].map(mirrored).join('') : part;
  const features = !isHandwriting && isAscii(text) ? { ...PLAIN } : { liga: false };
  // These fonts join nothing, and fontkit would make a space of a joiner.
  const drawn = turned(text.replace(/[\p{Join_Control}\u180e]/gu, ''));
  const { glyphs, positions } = font.layout(
    drawn,
    features,
    null,
    null,
    isRightToLeft ? 'rtl' : 'ltr',
  );
  const clusters: Cluster[] = [];
  let x = 0;
  for (const [i, { xOffset, yOffset, xAdvance }] of positions.entries()) {
    const glyph = glyphs[i];
    if (!glyph) break;
    clusters.push({
      text: turned(String.fromCodePoint(...glyph.codePoints)),
      glyphs: [{ glyph, x: x + xOffset, y: yOffset, advance: xAdvance }],
      x,
      width: xAdvance,
    });
    x += xAdvance;
  }
  return clusters;
}

/** How far ink reaches from the origin of some runs, in ems. Never less high than capitals. */
export function reachOf(runs: Run[]): Record<'left' | 'right' | 'above' | 'below', number> {
  const reach = { left: 0, right: 0.1, above: 0.72, below: 0 };
  let start = 0;
  for (const { font, clusters, width } of runs) {
    const em = font.unitsPerEm;
    for (const { glyph, x, y } of clusters.flatMap(({ glyphs }) => glyphs)) {
      const { minX, maxX, minY, maxY } = glyph.bbox;
      if (!(maxX > minX)) continue;
      reach.left = Math.max(reach.left, -start - (x + minX) / em);
      reach.right = Math.max(reach.right, start + (x + maxX) / em);
      reach.above = Math.max(reach.above, (y + maxY) / em);
      reach.below = Math.max(reach.below, -(y + minY) / em);
    }
    start += width / em;
  }
  return { ...reach, right: Math.max(reach.right, start) };
}
