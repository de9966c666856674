// Anyone can be a sender, and our mail lends their words our name. So those words are always marked
// as a quotation, and written so that no mail program makes a link of them.
import { printable } from '@freesign/domain';
import { directionOf, isolate, type Language } from '@freesign/messages';

const LINE_BREAK = /\r\n|[\n\r\u0085\u2028\u2029]/;

const AFTER_NAME = /(?<=[\p{L}\p{N}\p{M}\p{So}_-]\p{Cf}*)/u.source;
/** These are no top-level domains, and are common in a title. */
const NO_FILE_ENDING = /(?!(?:pdf|docx?|xlsx?)(?![\p{L}\p{N}-]))/u.source;
const BEFORE_TWO_LETTERS = /(?=\p{Cf}*\p{L}[\p{L}\p{M}\p{Cf}])/u.source;
const DOT_IN_HOST = new RegExp(`${AFTER_NAME}\\.${NO_FILE_ENDING}${BEFORE_TWO_LETTERS}`, 'giu');
/** Browsers read these as dots too. In Chinese and Japanese text they end a sentence. */
const WIDE_DOT_IN_HOST = /(?<=[a-z0-9])[。．｡](?=[a-z]{2})/gi;
const IP_ADDRESS = /\b\d{1,3}(?:\.\d{1,3}){3}\b/g;
const COLON_OF_SCHEME =
  /:(?=[/\\]{2})|(?<=\b(?:https?|ftp|file|mailto|tel|sms|callto|sip|news|data)):(?=\S)/gi;
const AT_IN_ADDRESS = /(?<=\S)@(?=\S)/g;
/** Outlook links `\\host\share`. */
const NETWORK_PATH = /\\(?=\\)/g;

const DOUBLE_QUOTES = /["“”„‟″＂〃ʺ˝]/g;
const GUILLEMETS = /[«»《》≪≫⟪⟫]|[<‹]{2,}|[>›]{2,}/g;
const CORNERS = /[「」｢｣⌜⌟]/g;

/**
 * Each language's quotation marks, and what else could pass for them. They are not in the
 * catalogues, where a change would not bring its look-alikes along.
 */
const MARKS: Partial<Record<Language, [open: string, close: string, lookAlikes?: RegExp]>> = {
  es: ['«', '»', GUILLEMETS],
  fr: ['«\u00a0', '\u00a0»', GUILLEMETS],
  de: ['„', '“'],
  pt: ['“', '”'],
  it: ['«', '»', GUILLEMETS],
  pl: ['„', '”'],
  ja: ['「', '」', CORNERS],
  zh: ['“', '”'],
  ar: ['«', '»', GUILLEMETS],
};

/**
 * One line of someone's text, in which nothing reads as an address. The brackets are visible, since
 * mail programs differ in which invisible characters end a link.
 *
 * @example unlinked('Pay at https://acme.example') // 'Pay at https[:]//acme[.]example'
 */
export function unlinked(text: string): string {
  return printable(text.replaceAll('\t', ' '))
    .replace(IP_ADDRESS, (address) => address.replaceAll('.', '[.]'))
    .replace(DOT_IN_HOST, '[.]')
    .replace(WIDE_DOT_IN_HOST, '[.]')
    .replace(COLON_OF_SCHEME, '[:]')
    .replace(AT_IN_ADDRESS, '[at]')
    .replace(NETWORK_PATH, '[\\]');
}

/** The lines of a longer text, without the runs of empty ones that would push ours out of sight. */
export function unlinkedLines(text: string): string[] {
  const lines = text.trim().split(LINE_BREAK);
  return lines.filter((line, i) => line.trim() !== '' || lines[i - 1]?.trim() !== '').map(unlinked);
}

/** A name or a title inside a sentence of ours. It cannot close its own quotation marks. */
export function quoted(text: string, language: Language = 'en'): string {
  const [open, close, lookAlikes = DOUBLE_QUOTES] = MARKS[language] ?? ['"', '"'];
  // Two single marks side by side would pass for a double one.
  const words = unlinked(text)
    .replace(lookAlikes, "'")
    .replace(DOUBLE_QUOTES, "'")
    .replace(/'{2,}/g, "'");
  return open + (directionOf(language) === 'rtl' ? isolate(words) : words) + close;
}

/** An address as it is, unless what stands before its @ would pass for a web address. */
export function shownAddress(email: string): string {
  const at = email.lastIndexOf('@');
  const local = email.slice(0, at);
  return /^www\.|[/?#]/.test(local) ? unlinked(local) + email.slice(at) : email;
}
