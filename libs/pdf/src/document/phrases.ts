import type { Rect } from './geometry.ts';
import { around } from './rects.ts';
import type { GlyphRun } from './text-tracer.ts';

/** A part of a run: words, a line to write on, or a tag that stands for a field. */
export interface Phrase {
  kind: 'words' | 'blank' | 'tag';
  text: string;
  rect: Rect;
  isLevel: boolean;
}

const TYPES = 'signature|initials|name|date|text|multiline|checkbox|radio|dropdown';

/** `{{TYPE:Role}}` or `{{TYPE:Role:Label}}`. Other braces are text. */
const TAG = new RegExp(`\\{\\{ ?(?:${TYPES}) ?:[^{}]{1,120}\\}\\}`);

/**
 * Underscores, with the separators of `__/__/____`, or dots or dashes. There must be more of them
 * than punctuation has: hiding a decimal point or a minus sign changes a number. For the same
 * reason the last dot or dash before a digit is left to it. An empty box to tick is a blank too.
 */
const BLANK =
  /[_＿](?: ?[/.]? ?[_＿]){1,400}|(?:[.·](?: ?[.·…]){3,400}|…(?: ?[.…]){1,400}|-{5,400})(?!\d)|[☐□]/;

const SEPARATOR = new RegExp(`(${TAG.source})|(${BLANK.source})|\\s{3,}`, 'gi');

/** Splits a run at its tags, its blanks and its wide spaces. */
export function phrasesOf({ text, rects, isLevel }: GlyphRun): Phrase[] {
  const phrases: Phrase[] = [];
  const add = (kind: Phrase['kind'], from: number, to: number): void => {
    const part = text.slice(from, to);
    const start = to - part.trimStart().length;
    const trimmed = part.trim();
    if (!trimmed) return;
    const rect = around(rects.slice(start, start + trimmed.length));
    phrases.push({ kind, text: trimmed, rect, isLevel });
  };
  let at = 0;
  for (const { 0: match, 1: tag, index } of text.matchAll(SEPARATOR)) {
    add('words', at, index);
    at = index + match.length;
    add(tag ? 'tag' : 'blank', index, at);
  }
  add('words', at, text.length);
  return phrases;
}
