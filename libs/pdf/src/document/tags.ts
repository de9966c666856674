// A word processor may draw one tag in pieces: in several fonts, out of order, or over two lines.
import type { Rect } from './geometry.ts';
import { around, heightOf } from './rects.ts';
import type { GlyphRun } from './text-tracer.ts';

/** `{{TYPE:Role}}` or `{{TYPE:Role:Label}}` in a page's text. */
export interface PageTag {
  type: string;
  /** What follows the type, split at its colons. */
  parts: string[];
  /** One for each line that it takes. */
  rects: [Rect, ...Rect[]];
  /** The rectangles of its glyphs, which are the very objects that the runs hold. */
  glyphs: Rect[];
}

const TYPE = /^(signature|initials|name|date|text|multiline|checkbox|radio|dropdown)$/;
const BRACED = /\{ ?\{([^{}:\n]{4,20}):([^{}\n]{1,200})\} ?\}/g;

interface Piece {
  run: GlyphRun;
  rect: Rect;
}

const middleOf = (rect: Rect): number => (rect[1] + rect[3]) / 2;
const shareLine = (a: Rect, b: Rect): boolean =>
  Math.abs(middleOf(a) - middleOf(b)) < Math.max(heightOf(a), heightOf(b)) / 2;

/** What stands between two runs: nothing, a space, or a break that no tag spans. */
function gapBetween(last: Rect, next: Rect): string {
  const em = heightOf(last);
  if (!shareLine(last, next)) {
    const isNextLine = next[1] > last[1] && next[1] - last[3] < 1.5 * em && next[0] < last[2];
    return isNextLine ? ' ' : '\n';
  }
  const gap = next[0] - last[2];
  if (gap < -em || gap > 3 * em) return '\n';
  return gap > 0.2 * em ? ' ' : '';
}

function inReadingOrder(pieces: readonly Piece[]): Piece[] {
  const lines: Piece[][] = [];
  for (const piece of pieces.toSorted((a, b) => middleOf(a.rect) - middleOf(b.rect))) {
    const line = lines.at(-1);
    if (line?.[0] && shareLine(line[0].rect, piece.rect)) line.push(piece);
    else lines.push([piece]);
  }
  return lines.flatMap((line) => line.sort((a, b) => a.rect[0] - b.rect[0]));
}

function tagsAlong(pieces: readonly Piece[]): PageTag[] {
  let text = '';
  const owners: ({ glyph: Rect; piece: Piece } | undefined)[] = [];
  let last: Piece | undefined;
  for (const piece of pieces) {
    const gap = last ? gapBetween(last.rect, piece.rect) : '';
    if (gap) owners.push(undefined);
    for (const glyph of piece.run.rects) owners.push({ glyph, piece });
    text += gap + piece.run.text;
    last = piece;
  }
  const tags: PageTag[] = [];
  for (const { 0: whole, 1: spelt = '', 2: rest = '', index } of text.matchAll(BRACED)) {
    const type = spelt.replace(/\s/g, '').toLowerCase();
    const parts = rest.split(':').map((part) => part.replace(/\s+/g, ' ').trim());
    const owned = owners.slice(index, index + whole.length).filter((owner) => owner !== undefined);
    const [first, ...others] = linesOf(owned);
    if (TYPE.test(type) && parts[0] && first)
      tags.push({
        type,
        parts,
        rects: [first, ...others],
        glyphs: owned.map(({ glyph }) => glyph),
      });
  }
  return tags;
}

function linesOf(owned: readonly { glyph: Rect; piece: Piece }[]): Rect[] {
  const lines: Rect[][] = [];
  let last: Piece | undefined;
  for (const { glyph, piece } of owned) {
    if (last && shareLine(last.rect, piece.rect)) lines.at(-1)?.push(glyph);
    else lines.push([glyph]);
    last = piece;
  }
  return lines.map(around);
}

/** The tags in a page's text, from the top down. */
export function tagsIn(runs: readonly GlyphRun[]): PageTag[] {
  if (!runs.some(({ text }) => text.includes('{'))) return [];
  const pieces = runs.map((run) => ({ run, rect: around(run.rects) }));
  const tags = tagsAlong(pieces);
  const taken = new Set(tags.flatMap(({ glyphs }) => glyphs));
  for (const tag of tagsAlong(inReadingOrder(pieces))) {
    if (!tag.glyphs.some((glyph) => taken.has(glyph))) tags.push(tag);
  }
  return tags.sort(({ rects: [a] }, { rects: [b] }) =>
    shareLine(a, b) ? a[0] - b[0] : a[1] - b[1],
  );
}

/** The runs with spaces in the place of every tag. */
export function withoutTags(runs: readonly GlyphRun[], tags = tagsIn(runs)): readonly GlyphRun[] {
  if (tags.length === 0) return runs;
  const hidden = new Set(tags.flatMap(({ glyphs }) => glyphs));
  return runs.map((run) => ({
    ...run,
    text: run.rects.map((rect, i) => (hidden.has(rect) ? ' ' : run.text[i])).join(''),
  }));
}
