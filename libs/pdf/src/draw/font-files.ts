/**
 * Fetches a file of the fonts' folder by name: from our own origin in a browser, from the package
 * in Node.
 */
export type FontLoader = (file: string) => Promise<Uint8Array>;

export type FontStyle = 'regular' | 'bold' | 'handwriting';

/** The scripts that have one font each: the name in Unicode, and the name of the Noto family. */
const SCRIPTS = {
  Adlam: 'adlam',
  Arabic: 'arabic',
  Armenian: 'armenian',
  Devanagari: 'devanagari',
  Bengali: 'bengali',
  Canadian_Aboriginal: 'canadian-aboriginal',
  Cherokee: 'cherokee',
  Ethiopic: 'ethiopic',
  Georgian: 'georgian',
  Gujarati: 'gujarati',
  Gurmukhi: 'gurmukhi',
  Hebrew: 'hebrew',
  Kannada: 'kannada',
  Khmer: 'khmer',
  Lao: 'lao',
  Malayalam: 'malayalam',
  Meetei_Mayek: 'meetei-mayek',
  Mongolian: 'mongolian',
  Myanmar: 'myanmar',
  Nko: 'nko',
  Ol_Chiki: 'ol-chiki',
  Oriya: 'oriya',
  Sinhala: 'sinhala',
  Syriac: 'syriac',
  Tamil: 'tamil',
  Telugu: 'telugu',
  Thaana: 'thaana',
  Thai: 'thai',
  Tibetan: 'tibetan',
  Tifinagh: 'tifinagh',
};

function noto(family: string, subset = family): string {
  // Noto has no Tibetan without serifs.
  const name = family === 'tibetan' ? 'noto-serif-tibetan' : `noto-sans-${family}`;
  return `@fontsource/${name}/files/${name}-${subset}-400-normal.woff`;
}

/** HarfBuzz, which is fetched like a font and together with those that need it. */
export const SHAPER_FILE = 'harfbuzz.wasm';

/**
 * Each file with the package path that the build copies it from. The fonts are under the SIL Open
 * Font License. The build also cuts the East Asian ones into slices: see font-slices.ts.
 */
export const FONT_FILES: Record<string, string> = {
  'latin.woff': '@fontsource/noto-sans/files/noto-sans-latin-400-normal.woff',
  'latin-bold.woff': '@fontsource/noto-sans/files/noto-sans-latin-600-normal.woff',
  'handwriting.woff': '@fontsource/dancing-script/files/dancing-script-latin-600-normal.woff',
  'european.ttf': '@expo-google-fonts/noto-sans/400Regular/NotoSans_400Regular.ttf',
  'chinese.ttf': '@expo-google-fonts/noto-sans-sc/400Regular/NotoSansSC_400Regular.ttf',
  'japanese.ttf': '@expo-google-fonts/noto-sans-jp/400Regular/NotoSansJP_400Regular.ttf',
  'korean.ttf': '@expo-google-fonts/noto-sans-kr/400Regular/NotoSansKR_400Regular.ttf',
  ...Object.fromEntries(Object.values(SCRIPTS).map((family) => [`${family}.woff`, noto(family)])),
  'symbols.woff': noto('symbols'),
  'symbols-2.woff': noto('symbols-2', 'symbols'),
  'math.woff': noto('math', 'latin'),
  [SHAPER_FILE]: 'harfbuzzjs/dist/harfbuzz.wasm',
};

/** The font that is tried first for each style. */
export const STYLE_FILES: Record<FontStyle, string> = {
  regular: 'latin.woff',
  bold: 'latin-bold.woff',
  handwriting: 'handwriting.woff',
};

/** Fetched together, or the file's name would tell the server a tick from an arrow. */
export const SYMBOL_FILES = ['symbols-2.woff', 'math.woff', 'symbols.woff'];

/**
 * Whether a font is shaped by HarfBuzz. It depends on the font alone, so that fetching the shaper
 * says nothing more about a text.
 */
export function needsHarfBuzz(file: string): boolean {
  return Object.values(SCRIPTS).some((family) => file === `${family}.woff`);
}

let scriptFiles: { pattern: RegExp; file: string }[] | undefined;

function scriptFilesFor(character: string): string[] {
  scriptFiles ??= Object.entries(SCRIPTS).map(([script, family]) => ({
    pattern: new RegExp(`\\p{scx=${script}}`, 'u'),
    file: `${family}.woff`,
  }));
  return scriptFiles.filter(({ pattern }) => pattern.test(character)).map(({ file }) => file);
}

const EUROPEAN = /[\0-\u052f\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/u;
const SYMBOL = /[\u2190-\u2bff\u{1d400}-\u{1d7ff}\u{1f000}-\u{1f1ff}\u{1f300}-\u{1fbff}]/u;
const EAST_ASIAN =
  /[\p{scx=Han}\p{scx=Bopomofo}\u3000-\u33ff\ufe10-\ufe1f\ufe30-\ufe6f\uff00-\uffef]/u;
const KANA = /[\p{sc=Hiragana}\p{sc=Katakana}]/u;
const HANGUL = /\p{sc=Hangul}/u;

/** Whether Han characters get their Japanese forms. Without kana, only the language can tell. */
export function isJapanese(text: string, language: string | undefined): boolean {
  return language === 'ja' || KANA.test(text);
}

/** The fonts that may have a letter with its marks, best first. */
export function filesFor(grapheme: string, inJapanese: boolean): string[] {
  // A mark may stand on a space or a dotted circle, and then only the mark has a script.
  const [character = ''] = /[^\p{sc=Common}\p{sc=Inherited}]/u.exec(grapheme) ?? [...grapheme];
  if (EUROPEAN.test(character)) return ['european.ttf'];
  if (HANGUL.test(character)) return ['korean.ttf'];
  if (SYMBOL.test(character)) return [...SYMBOL_FILES, 'european.ttf'];
  if (EAST_ASIAN.test(character) || KANA.test(character)) {
    return inJapanese
      ? ['japanese.ttf', 'chinese.ttf', 'korean.ttf']
      : ['chinese.ttf', 'japanese.ttf', 'korean.ttf'];
  }
  // Unicode counts the baht sign as belonging to no script.
  if (character === '฿') return ['thai.woff'];
  const own = scriptFilesFor(character);
  return own.length > 0 ? own : ['european.ttf'];
}
