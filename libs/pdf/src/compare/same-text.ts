// Whether what a field shows says the same as its value, however it is laid out or formatted.
import { isSameDate } from './same-date.ts';

/** What a field's own settings let its appearance do to the value. */
export interface Formatting {
  /** One character in each cell, where the page often has the separators. */
  isComb?: boolean;
  /** A script formats the value. It may round, and add units and separators. */
  hasScript?: boolean;
}

/** Scripts whose glyphs stand in the order of their characters, from left to right. */
const IN_ORDER =
  /^[\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}\p{sc=Hani}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\P{L}]*$/u;
const NUMBER = /[.,]?\d(?:[\d.,']*\d)?/g;
/** More digits than a double holds make an identifier, which must be spelt the same. */
const MAX_DIGITS = 15;
/** No number or date is longer. */
const MAX_FORMATTED = 80;

/** Whether `shown`, the glyphs of an appearance from left to right, says what `value` says. */
export function saysTheSame(value: string, shown: string, formatting: Formatting = {}): boolean {
  const [held, seen] = [folded(value), folded(shown)];
  if (held === seen) return true;
  if (!IN_ORDER.test(held) && inAnyOrder(held) === inAnyOrder(seen)) return true;
  const isSameButForSeparators = withoutSeparators(held) === withoutSeparators(seen);
  if (formatting.isComb && isSameButForSeparators) return true;
  if (Math.max(held.length, seen.length) > MAX_FORMATTED) return false;
  if (isSameNumber(held, seen, formatting) || isSameDate(value, shown)) return true;
  if (!formatting.hasScript) return false;
  // A script may show an empty amount as zero.
  if (held === '') return !/[\p{L}1-9]/u.test(seen);
  // A mask, as for a telephone number, adds separators. A decimal point would change an amount.
  return isSameButForSeparators && !/[.,]/.test(held) && !/^[^.,]*[.,][^.,]*$/.test(seen);
}

/** Without what line breaks, shaping and a font's stand-ins for a character change. */
function folded(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\s\p{M}\p{Cc}\p{Default_Ignorable_Code_Point}]/gu, '')
    .replace(/[\p{Pd}−]/gu, '-')
    .replace(/[‘’ʼ`]/g, "'")
    .replace(/[“”„]/g, '"')
    .replace(/ς/g, 'σ');
}

function withoutSeparators(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, '');
}

/** Shaping and right-to-left text reorder letters and words, but never the digits of a number. */
function inAnyOrder(text: string): string {
  return (text.match(/\p{N}+(?:[.,]\p{N}+)*|\p{L}/gu) ?? []).sort().join(' ');
}

function isSameNumber(value: string, shown: string, { hasScript }: Formatting): boolean {
  if (!/^[+-]?\d*[.,]?\d+$/.test(value) || value.length > MAX_DIGITS) return false;
  const [digits, ...others] = shown.match(NUMBER) ?? [];
  if (!digits || others.length > 0) return false;
  const rest = shown.replace(digits, '');
  const unit = rest.replace(/[-+()%\p{Sc}]/gu, '');
  if (unit && !hasScript && !isCurrency(unit)) return false;

  const amount = Number(value.replace(',', '.'));
  const isShownNegative = /-|\(.*\)/.test(rest);
  // A script can show a negative amount in red, without its sign.
  if (isShownNegative ? amount > 0 : amount < 0 && !hasScript) return false;
  const sizes = rest.includes('%') ? [amount, amount * 100] : [amount];
  return readingsOf(digits).some(({ size, decimals }) => {
    const tolerance = (hasScript ? 0.5 * 10 ** -decimals : 0) + 1e-9;
    return sizes.some((each) => Math.abs(Math.abs(each) - size) <= tolerance);
  });
}

function isCurrency(code: string): boolean {
  return Intl.supportedValuesOf('currency').includes(code.toUpperCase());
}

/** With a decimal point and with a decimal comma, where the rest groups its digits properly. */
function readingsOf(digits: string): { size: number; decimals: number }[] {
  return ['.', ','].flatMap((point) => {
    const [whole = '', fraction = '', ...more] = digits.split(point);
    const isGrouped = /^\d*$|^[1-9]\d{0,2}(\D\d{2,3})*\D\d{3}$/.test(whole);
    if (more.length > 0 || !isGrouped || /\D/.test(fraction)) return [];
    return { size: Number(`0${whole.replace(/\D/g, '')}.${fraction}`), decimals: fraction.length };
  });
}
