import type { Bidi } from 'bidi-js';

export type Direction = 'ltr' | 'rtl';

/** The blocks of right-to-left scripts, and the controls that ask for that direction. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u202b\u202e\u2067]/;
const ASTRAL_RIGHT_TO_LEFT = /[\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

let bidi: Bidi | undefined;

/** bidi-js reads UTF-16 units, so each astral character becomes two units of its kind. */
function withoutAstral(text: string): string {
  return text.replace(/[^\0-\uffff]/gu, (character) => {
    if (/\p{Mn}/u.test(character)) return '\u0300\u0300';
    if (ASTRAL_RIGHT_TO_LEFT.test(character)) return '\u05d0\u05d0';
    return /\p{L}/u.test(character) ? 'aa' : '**';
  });
}

/**
 * The level of each UTF-16 unit, or none where all is left to right. Without a direction, the first
 * letter sets it.
 */
export async function embeddingLevels(
  text: string,
  direction?: Direction,
): Promise<ArrayLike<number> | undefined> {
  const units = withoutAstral(text);
  if (direction !== 'rtl' && !RIGHT_TO_LEFT.test(units)) return undefined;
  // The package declares an ES default export, which TypeScript misreads because the package is
  // CommonJS.
  bidi ??= ((await import('bidi-js')).default as unknown as () => Bidi)();
  return bidi.getEmbeddingLevels(units, direction).levels;
}

/** Brackets and signs such as ≥ face the other way in right-to-left text. */
export function mirrored(character: string): string {
  return bidi?.getMirroredCharacter(character) ?? character;
}

/**
 * Rule L2 of the bidirectional algorithm: from the deepest level up, reverse each stretch at that
 * level or deeper.
 */
export function inVisualOrder<Piece extends { level: number }>(logical: Piece[]): Piece[] {
  const pieces = [...logical];
  for (let level = Math.max(0, ...pieces.map((piece) => piece.level)); level > 0; level--) {
    for (let start = 0; start < pieces.length; start++) {
      let end = start;
      while ((pieces[end]?.level ?? 0) >= level) end++;
      pieces.splice(start, end - start, ...pieces.slice(start, end).reverse());
      start = end;
    }
  }
  return pieces;
}
