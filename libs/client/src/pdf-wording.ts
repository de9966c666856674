import {
  directionOf,
  isolate,
  loadTranslator,
  type Language,
  type Translator,
} from '@freesign/messages';
import { signingTime } from './signing-time.ts';

/** The words of a signature and its certificate, in one language. */
export interface Wording {
  language: Language;
  t: Translator<'completion'>;
  /** Someone's text, kept from reordering a right-to-left sentence around it. */
  apart: (text: string) => string;
  /** Such as `31. Jan. 2026, 10:30:00 UTC+01:00`. */
  timeOf: (time: string | Date) => string;
}

/** Times are shown in `timeZone`, or else in the device's. */
export async function loadWording({
  language = 'en',
  timeZone,
}: {
  language?: Language;
  timeZone?: string;
}): Promise<Wording> {
  const t = await loadTranslator(language, 'completion');
  const apart = (text: string): string => (directionOf(language) === 'rtl' ? isolate(text) : text);
  const timeOf = (time: string | Date): string => {
    const [day = '', ...clock] = signingTime(time, { timeZone }).split(' ');
    return t('time', { day: localDay(day, language), clock: apart(clock.join(' ')) });
  };
  return { language, t, apart, timeOf };
}

/**
 * The month is named, since 01/02 is read both ways. English, which is also what everyone else
 * gets, keeps 2026-02-01.
 */
function localDay(isoDay: string, language: Language): string {
  if (language === 'en') return isoDay;
  return new Intl.DateTimeFormat(language, {
    timeZone: 'UTC',
    calendar: 'gregory',
    numberingSystem: 'latn',
    day: 'numeric',
    month: 'short',
    year: 'numeric',
  }).format(new Date(isoDay));
}
