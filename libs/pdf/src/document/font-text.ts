import { FreeSignError, toLatin1 } from '@freesign/crypto';
import { nameOf, numberOf, type Dict } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';

/** Stands for a glyph whose meaning the file does not tell. It counts as text. */
export const UNKNOWN_CHARACTER = '\ufffd';

const MAX_MAP_BYTES = 2_000_000;
const MAX_MAPPED_CODES = 140_000;
/** A font has a few kinds of space, dot and dash. A map with more of them is not believed. */
const MAX_BLANK_CODES = 24;

/** Windows-1252 from 0x80 on, which some releases of Node decode as Latin-1. */
const WINDOWS_PUNCTUATION = '€•‚ƒ„…†‡ˆ‰Š‹Œ•Ž••‘’“”•–—˜™š›œ•žŸ';

const PUNCTUATION = ' !"#$%&\'()*+,-./0123456789:;<=>?@[\\]^_`{|}~…’–—ß';
const PUNCTUATION_NAMES = (
  'space exclam quotedbl numbersign dollar percent ampersand quotesingle parenleft parenright ' +
  'asterisk plus comma hyphen period slash zero one two three four five six seven eight nine ' +
  'colon semicolon less equal greater question at bracketleft backslash bracketright ' +
  'asciicircum underscore grave braceleft bar braceright asciitilde ellipsis quoteright ' +
  'endash emdash germandbls'
).split(' ');
const ACCENTS = new Map([
  ['grave', '\u0300'],
  ['acute', '\u0301'],
  ['circumflex', '\u0302'],
  ['tilde', '\u0303'],
  ['dieresis', '\u0308'],
  ['ring', '\u030a'],
  ['caron', '\u030c'],
  ['cedilla', '\u0327'],
  ['ogonek', '\u0328'],
]);

function characterNamed(name: string): string {
  if (/^([a-zA-Z]|f[fil]|ff[il])$/.test(name)) return name;
  if (/^uni[\dA-F]{4}$/.test(name)) return fromUtf16Hex(name.slice(3));
  const accent = ACCENTS.get(name.slice(1));
  if (accent) return (name.charAt(0) + accent).normalize();
  return PUNCTUATION[PUNCTUATION_NAMES.indexOf(name)] ?? UNKNOWN_CHARACTER;
}

function fromUtf16Hex(hex: string, added = 0): string {
  const units = (hex.match(/.{1,4}/g) ?? []).map((unit) => parseInt(unit, 16));
  return String.fromCharCode(...units.slice(0, -1), (units.at(-1) ?? 0) + added);
}

/** What each code of a one-byte font stands for, by the font's encoding. */
export async function readEncoding(file: PdfFile, font: Dict): Promise<string[]> {
  const encoding = await file.dict(font.get('Encoding'));
  const base = await file.name(encoding ? encoding.get('BaseEncoding') : font.get('Encoding'));
  const decoder = new TextDecoder(base === 'MacRomanEncoding' ? 'macintosh' : 'windows-1252');
  const characters = [...decoder.decode(Uint8Array.from({ length: 256 }, (_, code) => code))];
  if (base !== 'MacRomanEncoding') characters.splice(0x80, 32, ...WINDOWS_PUNCTUATION);
  characters.fill(UNKNOWN_CHARACTER, 0, 32);
  if (/dings|dingbats/i.test((await file.name(font.get('BaseFont'))) ?? ''))
    characters.fill(UNKNOWN_CHARACTER, 33);
  let code = 0;
  for (const item of await file.array(encoding?.get('Differences'))) {
    const name = nameOf(item);
    if (name === undefined) code = numberOf(item) ?? code;
    else if (code >= 0 && code < 256) characters[code++] = characterNamed(name);
  }
  return characters;
}

/** A font's /ToUnicode. Empty where it is missing, damaged or not to be believed. */
export async function readUnicodeMap(file: PdfFile, font: Dict): Promise<Map<number, string>> {
  try {
    const stream = await file.stream(font.get('ToUnicode'));
    const bytes = stream ? await file.decoded(stream) : new Uint8Array();
    const map = parseUnicodeMap(toLatin1(bytes.subarray(0, MAX_MAP_BYTES)));
    const blanks = [...map.values()].filter((text) => /^[ _.…-]+$/.test(text));
    if (blanks.length <= MAX_BLANK_CODES) return map;
  } catch (error) {
    if (!(error instanceof FreeSignError) || error.code === 'file_changed') throw error;
  }
  return new Map();
}

function parseUnicodeMap(source: string): Map<number, string> {
  const map = new Map<number, string>();
  let left = MAX_MAPPED_CODES;
  for (const section of source.split('beginbf').slice(1)) {
    const [body = ''] = section.split('endbf', 1);
    const tokens = body.replace(/\s/g, '').match(/(?<=<)[\da-f]{0,64}(?=>)|[[\]]/gi) ?? [];
    let at = 0;
    const next = (): string => tokens[at++] ?? ']';
    while (at < tokens.length && left-- > 0) {
      const first = parseInt(next(), 16);
      const last = body.startsWith('range') ? parseInt(next(), 16) : first;
      const target = next();
      if (target === '[') {
        for (let code = first, hex = next(); hex !== ']' && left-- > 0; hex = next())
          map.set(code++, fromUtf16Hex(hex));
      } else {
        for (let code = first; code <= last && left-- > 0; code++)
          map.set(code, fromUtf16Hex(target, code - first));
      }
    }
  }
  return map;
}
