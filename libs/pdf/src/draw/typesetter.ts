import { FreeSignError } from '@freesign/crypto';
import { embeddingLevels, inVisualOrder, type Direction } from './bidi.ts';
import {
  filesFor,
  isJapanese,
  STYLE_FILES,
  type FontLoader,
  type FontStyle,
} from './font-files.ts';
import { FontLibrary, type Face } from './font-library.ts';
import { slicesFor } from './font-slices.ts';
import { breakLines, graphemesOf } from './line-breaks.ts';
import { shape, type Piece, type Run } from './shaping.ts';

/** One line of shaped text, ready to be drawn at any size. */
export interface Line {
  /** From left to right. */
  runs: Run[];
  /** In ems. */
  width: number;
}

export interface TypesetOptions {
  /** With `ja`, Han characters get their Japanese forms even where there is no kana. */
  language?: string;
  /** Of a paragraph. Without one, its first letter decides. */
  direction?: Direction;
  /**
   * The server knows this text anyway, so it may be set from slices of a large font, whose names
   * give its characters away. Never for a field's value, or anything else from the document.
   */
  isPublic?: boolean;
}

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;
/** Spaces, digits and signs, which look best in the font of the letters before them. */
const SHARED = /^[\p{sc=Common}\p{sc=Inherited}]/u;
/** NFC would replace these variants of Han characters, which some family names are written with. */
const NOT_VARIANTS = /[^\uf900-\ufaff\u{2f800}-\u{2fa1f}]+/gu;

const covers = ({ font }: Face, text: string): boolean =>
  [...text].every(
    (character) =>
      font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0) || INVISIBLE.test(character),
  );

function cleaned(text: string): string {
  return text
    .replace(NOT_VARIANTS, (part) => part.normalize('NFC'))
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
}

/** What lies between two offsets of the pieces' text. */
function cut(pieces: Piece[], from: number, to: number): Piece[] {
  const kept: Piece[] = [];
  let at = 0;
  for (const piece of pieces) {
    if (at < to && at + piece.text.length > from)
      kept.push({ ...piece, text: piece.text.slice(Math.max(0, from - at), to - at) });
    at += piece.text.length;
  }
  return kept;
}

function lineOf(pieces: Piece[], style: FontStyle): Line {
  const runs = inVisualOrder(pieces)
    .map((piece) => shape(piece, style === 'handwriting'))
    .filter(({ clusters }) => clusters.length > 0);
  return { runs, width: runs.reduce((sum, { width, font }) => sum + width / font.unitsPerEm, 0) };
}

/**
 * Chooses fonts, which it loads when they are first needed, then orders and shapes a line of text.
 */
export class Typesetter {
  private readonly fonts: FontLibrary;

  constructor(
    fonts: FontLoader | FontLibrary,
    private readonly options: TypesetOptions = {},
  ) {
    this.fonts = fonts instanceof FontLibrary ? fonts : new FontLibrary(fonts);
  }

  /** A typesetter with these options too, which shares the loaded fonts. */
  with(options: TypesetOptions): Typesetter {
    return new Typesetter(this.fonts, { ...this.options, ...options });
  }

  /** Loads what a text needs, and gives the characters that no font has, each once. */
  async missing(text: string): Promise<string[]> {
    const pieces = await this.pieces(text, 'regular');
    return [
      ...new Set(pieces.flatMap((piece) => (piece.isMissing ? graphemesOf(piece.text) : []))),
    ];
  }

  /** Loads what a text needs, and refuses it if any character cannot be drawn. */
  async require(text: string): Promise<void> {
    const missing = await this.missing(text);
    if (missing.length === 0) return;
    const list = missing.slice(0, 5).join(' ');
    throw new FreeSignError(
      'unsupported_characters',
      `No font here can draw ${list}. Write it in another script.`,
      { params: { characters: list } },
    );
  }

  /** A character that no font has is drawn as an empty box, and is still copied as itself. */
  async line(text: string, style: FontStyle = 'regular'): Promise<Line> {
    return lineOf(await this.pieces(text, style), style);
  }

  /** Breaks between words, and inside a word only where that word alone is too long. */
  async wrap(raw: string, maxWidth: number, style: FontStyle = 'regular'): Promise<Line[]> {
    const pieces = await this.pieces(raw, style);
    const whole = lineOf(pieces, style);
    if (whole.width <= maxWidth) return [whole];
    const text = pieces.map((piece) => piece.text).join('');
    return breakLines(text, maxWidth, (from, to) => lineOf(cut(pieces, from, to), style));
  }

  private async pieces(raw: string, style: FontStyle): Promise<Piece[]> {
    const text = cleaned(raw);
    const styled = await this.fonts.face(STYLE_FILES[style]);
    const levels = await embeddingLevels(text, this.options.direction);
    const isStyled = covers(styled, text);
    if (isStyled && !levels) return [{ text, face: styled, level: 0 }];

    // One typeface for the whole of a name looks better than a styled one with gaps filled in.
    const plain = isStyled ? styled : await this.fonts.face(STYLE_FILES.regular);
    const { language, isPublic } = this.options;
    const inJapanese = isJapanese(text, language);
    const filesOf = (grapheme: string): string[] => {
      const files = filesFor(grapheme, inJapanese);
      return isPublic ? files.flatMap((file) => slicesFor(file, grapheme, language)) : files;
    };
    const pieces: Piece[] = [];
    let at = 0;
    for (const grapheme of graphemesOf(text)) {
      const last = pieces.at(-1);
      const level = levels?.[at] ?? 0;
      const staysInFont = last && SHARED.test(grapheme) && covers(last.face, grapheme);
      const found = staysInFont ? last.face : await this.faceFor(grapheme, plain, filesOf);
      const piece = { text: grapheme, face: found ?? plain, level, isMissing: !found };
      if (last?.face === piece.face && last.level === level && last.isMissing === piece.isMissing)
        last.text += grapheme;
      else pieces.push(piece);
      at += grapheme.length;
    }
    return pieces;
  }

  private async faceFor(
    grapheme: string,
    preferred: Face,
    filesOf: (grapheme: string) => string[],
  ): Promise<Face | undefined> {
    if (covers(preferred, grapheme)) return preferred;
    for (const file of filesOf(grapheme)) {
      const face = await this.fonts.face(file);
      if (covers(face, grapheme)) return face;
    }
    return undefined;
  }
}
