import type { Typesetter } from './typesetter.ts';

function codeOf(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  return `U+${hex.padStart(4, '0')}`;
}

/**
 * A text with what each of its boxes stands for, in order, so that even a printout tells the true
 * name: `Ada □□ (□ = U+13000, U+13001)`. A text that the fonts can draw stays as it is.
 */
export async function withCodePoints(typesetter: Typesetter, text: string): Promise<string> {
  const missing = await typesetter.missing(text);
  if (missing.length === 0) return text;
  const codes = [...new Intl.Segmenter().segment(text)]
    .filter(({ segment }) => missing.includes(segment.normalize('NFC')))
    .map(({ segment }) => [...segment].map(codeOf).join(' '));
  return `${text} \u2066(□ = ${codes.join(', ')})\u2069`;
}
