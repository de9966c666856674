import { refuse } from './decider.ts';

export const MAX_NAME_LENGTH = 200;

const LOCAL_PART = /^[a-z0-9!#$%&'*+/=?^_`{|}~-]+(\.[a-z0-9!#$%&'*+/=?^_`{|}~-]+)*$/;
const DOMAIN = /^([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)+[a-z]([a-z0-9-]{0,61}[a-z0-9])$/;

/**
 * A domain in lower case and Punycode, or '' for text that a URL would read as more than a host.
 */
function asciiHost(domain: string): string {
  const url = `http://${domain}`;
  if (!/^[^\s/\\?#:%[\]]+$/.test(domain) || !URL.canParse(url)) return '';
  return new URL(url).hostname;
}

/** What a phone's address book, or a chat, puts around text that is copied from it. */
const DIRECTION_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;

/** An address as it was meant, where a keyboard made the apostrophe curly or the letters wide. */
function plainAddress(typed: string): string {
  return typed
    .replace(DIRECTION_CONTROLS, '')
    .replace(/[\u061c\u200b\u200e\u200f\ufeff]/g, '')
    .replace(/[‘’ʼ]/g, "'")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .trim();
}

/**
 * The one spelling of an address that is hashed, mailed to and certified.
 *
 * @example normalizeEmail(' Ada@Bücher.example ') // 'ada@xn--bcher-kva.example'
 */
export function normalizeEmail(typed: string): string {
  const [local = '', domain = '', ...rest] = plainAddress(typed).split('@');
  if (domain && /[^\0-\x7f]/.test(local)) {
    refuse(
      'invalid_email',
      'A certificate can hold only plain letters before the @. Use another address.',
      { reason: 'letters' },
    );
  }
  const host = asciiHost(domain);
  const email = `${local.toLowerCase()}@${host}`;
  const fits = local.length <= 64 && email.length <= 254;
  const isWellFormed =
    rest.length === 0 && LOCAL_PART.test(local.toLowerCase()) && DOMAIN.test(host);
  if (!fits || !isWellFormed) {
    refuse('invalid_email', 'This is not an email address. It should look like name@example.com.');
  }
  return email;
}

/**
 * The mailbox that an address in its one spelling delivers to, for counting mail.
 *
 * @example mailboxOf('ada+lease@example.com') // 'ada@example.com'
 */
export const mailboxOf = (email: string): string => email.replace(/\+[^@]*@/, '@');

/** The value of a digit of any script. Unicode has each script's ten in a row, from zero. */
function digitValue(digit: string): string {
  const point = digit.codePointAt(0) ?? 0;
  let zero = point;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((point - zero) % 10);
}

/** A code as it is pasted or typed: with spaces or hyphens, or in the digits of any script. */
export const normalizeCode = (typed: string): string =>
  typed
    .normalize('NFKC')
    .replace(/[\s\p{Cf}-]/gu, '')
    .replace(/(?![0-9])\p{Nd}/gu, digitValue);

/** NFC would replace these forms of Han characters, with which some families write their name. */
const NOT_HAN_VARIANTS = /[^\uf900-\ufaff\u{2f800}-\u{2fa1f}]+/gu;

/**
 * A name in NFC, with single spaces between its words and none around them. Joiners stay: Persian
 * and Sinhala names are spelt with them.
 */
export const normalizeName = (typed: string): string =>
  typed
    .replace(DIRECTION_CONTROLS, '')
    .replace(NOT_HAN_VARIANTS, (part) => part.normalize('NFC'))
    .replace(/\s+/g, ' ')
    .trim();

// Direction overrides can make one name look like another; a lone surrogate cannot be encoded.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

/** One line of visible text. */
export function isPlainLine(value: unknown, maxLength: number): value is string {
  if (typeof value !== 'string' || value.search(UNPRINTABLE) !== -1) return false;
  return /[^\s\p{Default_Ignorable_Code_Point}]/u.test(value) && [...value].length <= maxLength;
}

/** Someone else's text, made safe to put inside a sentence or to print in a terminal. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, '\ufffd');

/** Returns the name, or refuses one that is not a single line of visible text. */
export function checkName(name: string): string {
  if (isPlainLine(name, MAX_NAME_LENGTH)) return name;
  return refuse(
    'invalid_signer_name',
    `A name is one line of 1 to ${MAX_NAME_LENGTH} characters.`,
    { max: MAX_NAME_LENGTH },
  );
}
