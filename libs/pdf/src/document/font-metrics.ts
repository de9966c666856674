import { numberOf, type Dict } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { readEncoding, readUnicodeMap, UNKNOWN_CHARACTER } from './font-text.ts';
import { standardWidths } from './standard-widths.ts';

/** Enough of a font to tell what a string says and how far it reaches, at a size of 1. */
export interface FontMetrics {
  bytesPerCode: 1 | 2;
  isVertical: boolean;
  /** The height of a line. Only a Type 3 font has another than 1. */
  em: number;
  widthOf(code: number): number;
  textOf(code: number): string;
}

const helvetica = standardWidths('Helvetica');

/** What viewers fall back on where a font is missing. */
export const UNKNOWN_FONT: FontMetrics = {
  bytesPerCode: 1,
  isVertical: false,
  em: 1,
  widthOf: (code) => helvetica(String.fromCharCode(code)),
  textOf: (code) => (code < 32 ? UNKNOWN_CHARACTER : String.fromCharCode(code)),
};

/** Pages share their fonts. */
const known = new WeakMap<Dict, FontMetrics>();

export async function readFontMetrics(file: PdfFile, font: Dict | undefined): Promise<FontMetrics> {
  if (!font) return UNKNOWN_FONT;
  const metrics = known.get(font) ?? (await readFont(file, font));
  known.set(font, metrics);
  return metrics;
}

async function readFont(file: PdfFile, font: Dict): Promise<FontMetrics> {
  const unicode = await readUnicodeMap(file, font);
  const descendant = await file.dict((await file.array(font.get('DescendantFonts')))[0]);
  if (descendant) {
    return {
      bytesPerCode: 2,
      isVertical: (await file.name(font.get('Encoding')))?.endsWith('-V') ?? false,
      em: 1,
      widthOf: await compositeWidths(file, descendant),
      textOf: (code) => unicode.get(code) ?? UNKNOWN_CHARACTER,
    };
  }
  const encoding = await readEncoding(file, font);
  const textOf = (code: number): string => unicode.get(code) ?? encoding[code] ?? UNKNOWN_CHARACTER;
  const listed = (await file.array(font.get('Widths'))).slice(0, 256);
  if (listed.length === 0) {
    const standard = standardWidths((await file.name(font.get('BaseFont'))) ?? '');
    const widths = encoding.map(standard);
    return { ...UNKNOWN_FONT, textOf, widthOf: (code) => widths[code] ?? 0 };
  }
  const first = (await file.number(font.get('FirstChar'))) ?? 0;
  const matrix = await file.numbers(font.get('FontMatrix'), 6);
  const scale = Math.abs(matrix?.[0] ?? 0.001);
  const widths = await Promise.all(
    listed.map(async (item) => ((await file.number(item)) ?? 0) * scale),
  );
  // A Type 3 font may be drawn in any unit, so its widest glyph stands in for its size.
  const widest = Math.max(...widths);
  const em = matrix && widest > 3 ? widest : 1;
  return { ...UNKNOWN_FONT, em, textOf, widthOf: (code) => widths[code - first] ?? 0 };
}

async function compositeWidths(file: PdfFile, font: Dict): Promise<FontMetrics['widthOf']> {
  const widths = new Float32Array(65_536).fill((await file.number(font.get('DW'))) ?? 1000);
  const items = await file.array(font.get('W'));
  for (let i = 0, budget = 200_000; i + 1 < items.length && budget > 0;) {
    const first = (await file.number(items[i++])) ?? 0;
    const second = await file.resolve(items[i++]);
    if (Array.isArray(second)) {
      for (const [offset, width] of second.entries()) widths[first + offset] = numberOf(width) ?? 0;
      budget -= second.length;
    } else {
      const last = Math.min(numberOf(second) ?? 0, 65_535);
      widths.fill((await file.number(items[i++])) ?? 0, first, last + 1);
      budget -= Math.max(1, last - first);
    }
  }
  return (code) => (widths[code] ?? 0) / 1000;
}
