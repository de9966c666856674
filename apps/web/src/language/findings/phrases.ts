// Times, lists and names, as a language writes them inside a sentence.
import { readableTime } from '@freesign/domain';
import { directionOf, isolate, languageOf, type Translator } from '@freesign/messages';
import { countryName } from '@freesign/verifier';

export interface Phrases {
  isEnglish: boolean;
  /** Text from a file or a server, which must not reorder the sentence around it. */
  text: (text: string) => string;
  /** Whoever makes a file chooses its names, which must not pass for this page's words. */
  quoted: (text: string) => string;
  list: (items: readonly string[], options?: Intl.ListFormatOptions) => string;
  /** A number that names something, such as a page, and so has no separators. */
  number: (value: number) => string;
  day: (time: string) => string;
  time: (time: string) => string;
  country: (code: string) => string;
  role: (role: { role: string | null; position: number }) => string;
  tally: (count: { signed: number; total: number }) => string;
  /** What stands between two sentences. */
  gap: string;
}

/** The right-to-left blocks, and the controls of direction. */
const TURNS_TEXT =
  /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefe\u{10800}-\u{10fff}\u{1e800}-\u{1efff}\p{Bidi_C}]/u;
/** With these, a name could end the isolation around it, or keep it from ending. */
const ISOLATES = /[\u2066-\u2069]/g;
/** What a request stores for a role that its sender did not name. */
const DEFAULT_ROLE = /^Signer ([1-9]\d{0,3})$/;

/** English keeps the forms of the command's report: ISO days, UTC, and British lists. */
export function phrasesOf(
  t: Translator<'findingWords'>,
  locale: string,
  timeZone?: string,
): Phrases {
  const language = languageOf(locale) ?? 'en';
  const isEnglish = language === 'en';
  const text = (value: string): string =>
    directionOf(language) === 'rtl' || TURNS_TEXT.test(value)
      ? isolate(value.replace(ISOLATES, ''))
      : value;
  const number = (value: number): string => value.toLocaleString(locale, { useGrouping: false });
  const local = (time: string, options: Intl.DateTimeFormatOptions): string => {
    const date = new Date(time);
    if (Number.isNaN(date.getTime())) return text(time);
    return date.toLocaleString(locale, { dateStyle: 'long', timeZone, ...options });
  };
  return {
    isEnglish,
    text,
    number,
    quoted: (value) => t('quoted', { text: text(value) }),
    list: (items, options) =>
      new Intl.ListFormat(isEnglish ? 'en-GB' : locale, options).format(items),
    day: (time) => (isEnglish ? time.slice(0, 10) : local(time, {})),
    time: (time) => (isEnglish ? readableTime(time) : local(time, { timeStyle: 'long' })),
    country: (code) => countryName(code, language),
    role: ({ role, position }) => {
      const place = role === null ? position : DEFAULT_ROLE.exec(role)?.[1];
      return place === undefined ? (role ?? '') : t('role', { position: number(Number(place)) });
    },
    tally: ({ signed, total }) => t('tally', { signed, total }),
    gap: language === 'ja' || language === 'zh' ? '' : ' ',
  };
}
