import { FreeSignError } from '@freesign/crypto';
import type { Bidi } from 'bidi-js';
import type { Font, GlyphRun } from 'fontkit';
import {
  filesFor,
  STYLE_FILES,
  type FontFile,
  type FontLoader,
  type FontStyle,
} from './font-files.ts';

/** Text in one font and one direction, shaped, with its glyphs from left to right. */
export interface Run {
  text: string;
  font: Font;
  isRightToLeft: boolean;
  shaped: GlyphRun;
}

/** One line of shaped text, ready to be drawn at any size. */
export interface Line {
  /** From left to right. */
  runs: Run[];
  /** In ems. */
  width: number;
}

interface Piece {
  text: string;
  font: Font;
  level: number;
}

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}]/u;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;
/** Brackets face the other way in right-to-left text. */
const MIRRORED: Record<string, string> = {
  '(': ')',
  ')': '(',
  '[': ']',
  ']': '[',
  '{': '}',
  '}': '{',
  '<': '>',
  '>': '<',
  '«': '»',
  '»': '«',
};

/**
 * Small print in ASCII needs no shaping, and reading a font's tables for it would take a fifth of a
 * whole signing.
 */
const PLAIN = { liga: false, kern: false, mark: false, mkmk: false, ccmp: false, locl: false };

function graphemesOf(text: string): string[] {
  // Making a segmenter takes longer than setting a whole page of plain text.
  if (/^[ -\u02ff]*$/.test(text)) return [...text];
  return [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);
}

async function embeddingLevels(text: string): Promise<Uint8Array> {
  // The package declares an ES default export, which TypeScript misreads because the package is
  // CommonJS.
  const createBidi = (await import('bidi-js')).default as unknown as () => Bidi;
  return createBidi().getEmbeddingLevels(text).levels;
}

const covers = (font: Font, text: string): boolean =>
  [...text].every(
    (character) =>
      INVISIBLE.test(character) || font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0),
  );

/**
 * Chooses fonts, which it loads when they are first needed, then orders and shapes a line of text.
 */
export class Typesetter {
  private readonly fonts = new Map<FontFile, Promise<Font>>();

  constructor(private readonly load: FontLoader) {}

  /** Loads what a text needs, and refuses it if any character cannot be drawn. */
  async require(text: string): Promise<void> {
    const { missing } = await this.pieces(text, 'regular');
    if (missing.length === 0) return;
    const list = [...new Set(missing)].slice(0, 5).join(' ');
    throw new FreeSignError(
      'unsupported_characters',
      `No font here can draw ${list}. Write it in another script.`,
    );
  }

  /** A character that no font has is drawn as a question mark. */
  async line(text: string, style: FontStyle = 'regular'): Promise<Line> {
    const { pieces } = await this.pieces(text, style);
    const runs = inVisualOrder(pieces).map(({ text, font, level }): Run => {
      const isRightToLeft = level % 2 === 1;
      const drawn = isRightToLeft
        ? [...text].map((character) => MIRRORED[character] ?? character).join('')
        : text;
      const features = style !== 'handwriting' && /^[ -~]*$/.test(text) ? PLAIN : { liga: false };
      const shaped = font.layout(drawn, { ...features }, null, null, isRightToLeft ? 'rtl' : 'ltr');
      return { text, font, isRightToLeft, shaped };
    });
    return {
      runs,
      width: runs.reduce((sum, { shaped, font }) => sum + shaped.advanceWidth / font.unitsPerEm, 0),
    };
  }

  /** Breaks at spaces, and inside a word only where that word alone is too long. */
  async wrap(text: string, maxWidth: number, style: FontStyle = 'regular'): Promise<Line[]> {
    const whole = await this.line(text, style);
    if (whole.width <= maxWidth) return [whole];
    const widthOf = async (part: string): Promise<number> => (await this.line(part, style)).width;
    const lines = [''];
    let used = 0;
    for (const word of text.split(/(?<= )/)) {
      for (const part of (await widthOf(word)) > maxWidth ? graphemesOf(word) : [word]) {
        const width = await widthOf(part);
        if (used > 0 && used + width > maxWidth) {
          lines.push('');
          used = 0;
        }
        lines[lines.length - 1] += part;
        used += width;
      }
    }
    return Promise.all(lines.map((line) => this.line(line.trimEnd(), style)));
  }

  private font(file: FontFile): Promise<Font> {
    const known = this.fonts.get(file);
    if (known) return known;
    const font = Promise.all([import('fontkit'), this.load(file)]).then(
      ([kit, bytes]) => kit.create(bytes) as Font,
    );
    font.catch(() => this.fonts.delete(file));
    this.fonts.set(file, font);
    return font;
  }

  private async pieces(
    raw: string,
    style: FontStyle,
  ): Promise<{ pieces: Piece[]; missing: string[] }> {
    const text = raw.normalize('NFC').replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
    const styled = await this.font(STYLE_FILES[style]);
    if (covers(styled, text)) return { pieces: [{ text, font: styled, level: 0 }], missing: [] };

    // One typeface for the whole of a name looks better than a styled one with gaps filled in.
    const plain = await this.font(STYLE_FILES.regular);
    const levels = RIGHT_TO_LEFT.test(text) ? await embeddingLevels(text) : [];
    const pieces: Piece[] = [];
    const missing: string[] = [];
    let at = 0;
    for (const grapheme of graphemesOf(text)) {
      const last = pieces.at(-1);
      const level = levels[at] ?? 0;
      const staysInFont = last && !/\p{L}/u.test(grapheme) && covers(last.font, grapheme);
      const found = staysInFont ? last.font : await this.fontFor(grapheme, text, plain);
      if (!found) missing.push(grapheme);
      const piece = { text: found ? grapheme : '?', font: found ?? plain, level };
      if (last?.font === piece.font && last.level === level) last.text += piece.text;
      else pieces.push(piece);
      at += grapheme.length;
    }
    return { pieces, missing };
  }

  private async fontFor(
    grapheme: string,
    text: string,
    preferred: Font,
  ): Promise<Font | undefined> {
    if (covers(preferred, grapheme)) return preferred;
    for (const file of filesFor(grapheme, text)) {
      const font = await this.font(file);
      if (covers(font, grapheme)) return font;
    }
    return undefined;
  }
}

/**
 * Rule L2 of the bidirectional algorithm: from the deepest level up, reverse each stretch at that
 * level or deeper.
 */
function inVisualOrder(logical: Piece[]): Piece[] {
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
