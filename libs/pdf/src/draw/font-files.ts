/**
 * Fetches one of FONT_FILES by name: from our own origin in a browser, from the package in Node.
 */
export type FontLoader = (file: string) => Promise<Uint8Array>;

export type FontStyle = 'regular' | 'bold' | 'handwriting';

/**
 * Each file with the package path that the build copies it from. All are under the SIL Open Font
 * License.
 */
export const FONT_FILES = {
  'latin.woff': '@fontsource/noto-sans/files/noto-sans-latin-400-normal.woff',
  'latin-bold.woff': '@fontsource/noto-sans/files/noto-sans-latin-600-normal.woff',
  'handwriting.woff': '@fontsource/dancing-script/files/dancing-script-latin-600-normal.woff',
  'european.ttf': '@expo-google-fonts/noto-sans/400Regular/NotoSans_400Regular.ttf',
  'arabic.woff': '@fontsource/noto-sans-arabic/files/noto-sans-arabic-arabic-400-normal.woff',
  'hebrew.woff': '@fontsource/noto-sans-hebrew/files/noto-sans-hebrew-hebrew-400-normal.woff',
  'devanagari.woff':
    '@fontsource/noto-sans-devanagari/files/noto-sans-devanagari-devanagari-400-normal.woff',
  'thai.woff': '@fontsource/noto-sans-thai/files/noto-sans-thai-thai-400-normal.woff',
  // Whole fonts, not slices by character: which slice is fetched would tell the server something of
  // a field's value.
  'chinese.ttf': '@expo-google-fonts/noto-sans-sc/400Regular/NotoSansSC_400Regular.ttf',
  'japanese.ttf': '@expo-google-fonts/noto-sans-jp/400Regular/NotoSansJP_400Regular.ttf',
  'korean.ttf': '@expo-google-fonts/noto-sans-kr/400Regular/NotoSansKR_400Regular.ttf',
} as const;

export type FontFile = keyof typeof FONT_FILES;

/** The font that is tried first for each style. */
export const STYLE_FILES: Record<FontStyle, FontFile> = {
  regular: 'latin.woff',
  bold: 'latin-bold.woff',
  handwriting: 'handwriting.woff',
};

const SCRIPT_FILES: [RegExp, FontFile][] = [
  [/\p{sc=Arabic}/u, 'arabic.woff'],
  [/\p{sc=Hebrew}/u, 'hebrew.woff'],
  [/\p{sc=Devanagari}/u, 'devanagari.woff'],
  [/\p{sc=Thai}/u, 'thai.woff'],
  [/\p{sc=Hangul}/u, 'korean.ttf'],
];
const EAST_ASIAN = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Bopomofo}\uff00-\uffef]/u;
const KANA = /[\p{sc=Hiragana}\p{sc=Katakana}]/u;

/**
 * The fonts that may have a character, best first. The text around it tells Japanese from Chinese.
 */
export function filesFor(grapheme: string, text: string): FontFile[] {
  const own = SCRIPT_FILES.find(([script]) => script.test(grapheme));
  if (own) return [own[1]];
  if (!EAST_ASIAN.test(grapheme) || grapheme === '·') return ['european.ttf'];
  return KANA.test(text)
    ? ['japanese.ttf', 'chinese.ttf']
    : ['chinese.ttf', 'japanese.ttf', 'korean.ttf'];
}
