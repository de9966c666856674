// The time of a signature comes from the server's clock, and is shown in the signer's zone.
import { readableTime, refuse } from '@freesign/domain';

/** Where a signer is, and how they write a date. Neither is sent. */
export interface Region {
  /** An IANA name, such as `Europe/Lisbon`. The default is the device's. */
  timeZone?: string;
  /** A BCP 47 tag, such as `pt-PT`. The default is the device's. */
  locale?: string;
}

/** What the fonts are sure to draw. A date in another script is written as 2026-01-31. */
const DRAWABLE = /^[ -~\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}]+$/u;

const formats = new Map<string, Intl.DateTimeFormat>();

/** Making a format takes far longer than using it, and one signing asks for a few dozen. */
function formatFor(
  locale: string | undefined,
  options: Intl.DateTimeFormatOptions,
): Intl.DateTimeFormat {
  // The device's own zone can change while a page is open.
  if (!options.timeZone) return new Intl.DateTimeFormat(locale, options);
  const key = JSON.stringify([locale, options]);
  const format = formats.get(key) ?? new Intl.DateTimeFormat(locale, options);
  if (formats.size >= 16) formats.clear();
  formats.set(key, format);
  return format;
}

function isKnown({ timeZone, locale }: Region): boolean {
  try {
    new Intl.DateTimeFormat(locale, { timeZone });
    return true;
  } catch {
    return false;
  }
}

/** Checks a region, and fills in the device's where none is given. */
export function settleRegion({ timeZone, locale }: Region): Required<Region> {
  if (!isKnown({ timeZone }))
    refuse('invalid_time_zone', `"${timeZone}" is no time zone. Give one like Europe/Lisbon.`);
  if (!isKnown({ locale }))
    refuse('invalid_locale', `"${locale}" is no language tag. Give one like en-GB.`);
  const found = new Intl.DateTimeFormat(locale, { timeZone }).resolvedOptions();
  // A device that does not know its zone reports none, or one that cannot be used.
  const isZoned = found.timeZone && isKnown({ timeZone: found.timeZone });
  return { timeZone: isZoned ? found.timeZone : 'UTC', locale: found.locale };
}

/** A time with its zone's offset, such as `2026-01-31 10:30:00 UTC+01:00`. */
export function signingTime(time: string | Date, { timeZone }: Region): string {
  const at = new Date(time);
  const zone = formatFor('en', { timeZone, timeZoneName: 'longOffset' }).format(at);
  const [offset, sign, hours, minutes] = /([+-])(\d\d):(\d\d)/.exec(zone) ?? [];
  const ahead = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -60_000 : 60_000);
  return ahead ? `${readableTime(new Date(at.getTime() + ahead))}${offset}` : readableTime(at);
}

/** The day that it is for the signer at that time, as they would write it: `31 Jan 2026`. */
export function signingDate(time: string | Date, { timeZone, locale }: Region): string {
  const format = formatFor(locale, {
    timeZone,
    dateStyle: 'medium',
    calendar: 'gregory',
    numberingSystem: 'latn',
  });
  const text = format.format(new Date(time)).replace(/\s/g, ' ');
  return DRAWABLE.test(text) ? text : signingTime(time, { timeZone }).slice(0, 10);
}

/** A day whose date takes most room. Until the server has signed, the day is not known. */
export function longestDay(region: Region): Date {
  const year = new Date().getUTCFullYear();
  const days = Array.from({ length: 12 }, (_, month) => new Date(Date.UTC(year, month, 24)));
  const lengths = days.map((day) => signingDate(day, region).length);
  return days[lengths.indexOf(Math.max(...lengths))] ?? new Date();
}
