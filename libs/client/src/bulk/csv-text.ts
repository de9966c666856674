// The bytes of a CSV, as spreadsheets save them, to text.
import { decodeSavedText, hasCode } from '@freesign/crypto';
import { refuse } from '@freesign/domain';

export interface CsvText {
  text: string;
  /** No mark in a file proves this encoding, so the sender is told. */
  isWindows1252: boolean;
}

const MAX_BYTES = 32_000_000;
const SAVE_AS = 'In the spreadsheet, save it as "CSV UTF-8".';

const OTHER_FORMATS: [start: RegExp, name: string][] = [
  [/^PK[^\x20-\x7e]{2}/, 'a workbook (.xlsx, .ods or .numbers)'],
  [/^ÐÏ/, 'an Excel workbook (.xls)'],
  [/^%PDF-/, 'a PDF'],
];

/** The bytes from 0x80 to 0x9f. Some versions of Node decode these as Latin-1 does. */
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

/** What other encodings look like when they are read as Windows-1252. */
const MISREAD = [
  /\ufffd/,
  // UTF-8, in some lines only.
  /[ÂÃÅ][^\0-\x7f\p{L}]/u,
  // Cyrillic, Greek, Hebrew, Arabic and East Asian text has no plain letters.
  /[^\0-\x7f…—–•\xa0]{4}/,
  // Macintosh, DOS and Central European text: a sign or a capital inside a word.
  /\p{Ll}[ƒ†‡ˆ‰˜ŠŒŽŸ]|\p{L}[‚„³¹¿£¥±ŸŽ]\p{Ll}/u,
];

function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (each) => WINDOWS_1252.charAt(each.charCodeAt(0) - 0x80))
    .replace(/\r\n?/g, '\n');
}

function decodeUnicode(bytes: Uint8Array): string | undefined {
  try {
    return decodeSavedText(bytes, 'The list');
  } catch (error) {
    if (hasCode(error, 'unreadable_text')) return undefined;
    throw error;
  }
}

/** UTF-8, UTF-16 or Windows-1252. It refuses what would put wrong letters into a name. */
export function decodeCsv(bytes: Uint8Array): CsvText {
  if (bytes.length > MAX_BYTES)
    refuse('csv_too_large', `This list has more than ${MAX_BYTES / 1e6} MB. Split it.`, {
      max: MAX_BYTES / 1e6,
    });
  const start = decodeWindows1252(bytes.subarray(0, 8));
  const [, format] = OTHER_FORMATS.find(([pattern]) => pattern.test(start)) ?? [];
  if (format) refuse('not_a_csv', `The list is ${format}, not a CSV. ${SAVE_AS}`);

  const unicode = decodeUnicode(bytes);
  const text = unicode ?? decodeWindows1252(bytes);
  if (text.includes('\0'))
    refuse('not_a_csv', `The list is not text in UTF-8, UTF-16 or Windows-1252. ${SAVE_AS}`);
  if (unicode !== undefined) return { text, isWindows1252: false };
  const misread = text.split('\n').findIndex((line) => MISREAD.some((sign) => sign.test(line)));
  if (misread >= 0 || start.startsWith('ï»¿'))
    refuse(
      'csv_encoding',
      `${misread >= 0 ? `Line ${misread + 1} of the list` : 'The list'} is in an encoding that ` +
        `cannot be told, so names would come out wrong. ${SAVE_AS}`,
      { line: misread + 1 },
    );
  return { text, isWindows1252: true };
}
