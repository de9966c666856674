/** Scripts without spaces between words, which only a dictionary can find. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const IDEOGRAPHIC = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u3000-\u30ff\uff00-\uff60]/u;
/** Spaces, the zero-width one too, Tibetan's tsheg and Ethiopic's word space. */
const BREAKS_AFTER = /^[ \u200b\u3000\u0f0b\u1361]/;
const NEVER_FIRST =
  /^[ \u00a0\u3000\p{Pe}\p{Pf}\u2069,.:;!?%…、。，．：；！？％・ー々ゝゞヽヾぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶๆฯໆ។៕ៗ၊။།]/u;
const NEVER_LAST = /^[\u00a0\p{Ps}\p{Pi}\p{Sc}\u2066-\u2068]/u;

const segmenters: Partial<Record<'grapheme' | 'word', Intl.Segmenter>> = {};

function segmentsOf(text: string, granularity: 'grapheme' | 'word'): Intl.SegmentData[] {
  segmenters[granularity] ??= new Intl.Segmenter(undefined, { granularity });
  return [...segmenters[granularity].segment(text)];
}

/** The characters of a text as a reader counts them: an accent is part of its letter. */
export function graphemesOf(text: string): string[] {
  // Making a segmenter takes longer than setting a whole page of plain text.
  if (/^[ -\u02ff]*$/.test(text)) return [...text];
  return segmentsOf(text, 'grapheme').map(({ segment }) => segment);
}

/** Graphemes, with a consonant that is stacked under another kept beside that one. */
function syllablesOf(text: string): string[] {
  const syllables: string[] = [];
  for (const grapheme of graphemesOf(text)) {
    // The Myanmar and Khmer stackers, the Kannada virama, and a joiner as Sinhala uses it.
    const isStacked = /[\u1039\u17d2\u0ccd\u200d]$/.test(syllables.at(-1) ?? '');
    const continues = (isStacked && /^\p{L}/u.test(grapheme)) || /^\p{Mc}/u.test(grapheme);
    syllables.push(continues ? `${syllables.pop() ?? ''}${grapheme}` : grapheme);
  }
  return syllables;
}

/** A text in parts, between which a line may end. */
function unbreakablePartsOf(text: string): string[] {
  const words = UNSPACED.test(text) ? segmentsOf(text, 'word') : [];
  const wordStarts = new Set(words.map(({ index }) => index));
  const parts: string[] = [];
  let before = '';
  let at = 0;
  for (const next of syllablesOf(text)) {
    const isNewWord = wordStarts.has(at) && UNSPACED.test(before + next);
    const isBetween = isNewWord || IDEOGRAPHIC.test(before + next) || BREAKS_AFTER.test(before);
    const isAllowed = before === ' ' || (!NEVER_FIRST.test(next) && !NEVER_LAST.test(before));
    parts.push(isBetween && isAllowed && next !== ' ' ? next : `${parts.pop() ?? ''}${next}`);
    before = next;
    at += next.length;
  }
  return parts;
}

/** Fills lines one after another. `set` shapes what lies between two offsets of the text. */
export function breakLines<Line extends { width: number }>(
  text: string,
  maxWidth: number,
  set: (from: number, to: number) => Line,
): Line[] {
  const trimmed = (from: number, to: number): Line =>
    set(from, from + text.slice(from, to).trimEnd().length);
  const parts: { end: number; width: number }[] = [];
  let at = 0;
  for (const word of unbreakablePartsOf(text)) {
    const { width } = set(at, at + word.length);
    const isTooLong = width > maxWidth && trimmed(at, at + word.length).width > maxWidth;
    for (const part of isTooLong ? syllablesOf(word) : [word]) {
      const end = at + part.length;
      parts.push({ end, width: isTooLong ? set(at, end).width : width });
      at = end;
    }
  }

  const lines: Line[] = [];
  for (let first = 0, last = 0; first < parts.length; first = ++last) {
    const upTo = (index: number): Line =>
      trimmed(parts[first - 1]?.end ?? 0, parts[index]?.end ?? 0);
    const widthOf = (index: number): number => parts[index]?.width ?? Infinity;
    let used = widthOf(first);
    while (used + widthOf(last + 1) <= maxWidth) used += widthOf(++last);
    // That sum is a guess, since letters change their width where they join or are kerned.
    let line = upTo(last);
    while (line.width > maxWidth && last > first) line = upTo(--last);
    lines.push(line);
  }
  return lines;
}
