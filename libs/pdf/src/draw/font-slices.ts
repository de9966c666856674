// The East Asian fonts have 5 to 11 MB each, so the build also cuts them into slices by code point.
// A slice's name gives away what was written: they are only for text that the server knows.

type Span = readonly [first: number, last: number, perSlice: number];

/** Punctuation, kana and bopomofo; then enclosed signs, and the forms of full and half width. */
const SIGNS: Span[] = [
  [0x2e80, 0x2fff, 0x180],
  [0x3000, 0x33ff, 0x100],
  [0xfe00, 0xffff, 0x200],
];
const HAN: Span[] = [
  [0x3400, 0x9fff, 0x80],
  [0xf900, 0xfaff, 0x80],
  // The fonts have few of these.
  [0x20000, 0x31fff, 0x1000],
];
const HANGUL: Span[] = [
  [0x1100, 0x11ff, 0x100],
  [0x3100, 0x31ff, 0x100],
  [0xac00, 0xd7ff, 0x100],
];

const SPANS: Record<string, Span[]> = {
  'japanese.ttf': [...SIGNS, ...HAN],
  'chinese.ttf': [...SIGNS, ...HAN],
  'korean.ttf': HANGUL,
};

/** The font of each language whose own labels in a PDF are gathered in one more slice. */
export const LABEL_FONTS: Record<string, string> = { ja: 'japanese.ttf', zh: 'chinese.ttf' };

const nameOf = (file: string, part: string): string => file.replace('.ttf', `-${part}.woff`);

export const labelSliceOf = (file: string): string => nameOf(file, 'labels');

/** Every slice of a font by code point. Each exists, even where it holds no character. */
export function slicesOf(file: string): { name: string; first: number; last: number }[] {
  return (SPANS[file] ?? []).flatMap(([start, end, size]) =>
    Array.from({ length: (end + 1 - start) / size }, (_, i) => {
      const first = start + i * size;
      return { name: nameOf(file, first.toString(16)), first, last: first + size - 1 };
    }),
  );
}

/** What to try in place of a font, for one character. A font that is not sliced is itself. */
export function slicesFor(file: string, character: string, language?: string): string[] {
  const spans = SPANS[file];
  if (!spans) return [file];
  const point = character.codePointAt(0) ?? 0;
  const labels = language && LABEL_FONTS[language] === file ? [labelSliceOf(file)] : [];
  const own = spans
    .filter(([first, last]) => point >= first && point <= last)
    .map(([first, , size]) => nameOf(file, (point - ((point - first) % size)).toString(16)));
  return [...labels, ...own];
}
