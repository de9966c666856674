const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'pl'];
/** The places of the year, the month and the day among a date's three parts. */
const ORDERS = [
  [0, 1, 2],
  [2, 1, 0],
  [2, 0, 1],
] as const;
/** As in "4th of March" and "4 de marzo de 2026". */
const FILLER = /^(st|nd|rd|th|er|of|de)$/;

let months: Map<string, number> | undefined;

/** Whether two texts are dates, and can be read as the same day. */
export function isSameDate(a: string, b: string): boolean {
  const [left, right] = [partsOf(a), partsOf(b)];
  if (left.length !== 3 || right.length !== 3) return false;
  // 03/04/2026 and 04/03/2026 are one day only to two readers.
  const needsOneOrder = [left, right].every(
    (parts) => parts.every(isNumber) && !hasYearFirst(parts),
  );
  return ORDERS.some((order) => {
    const day = dayOf(left, order);
    const others = needsOneOrder ? [order] : ORDERS;
    return day && others.some((other) => isSameDay(day, dayOf(right, other)));
  });
}

interface Day {
  /** Of two or four digits. */
  year: string;
  month: number;
  day: number;
}

function isSameDay(a: Day, b: Day | undefined): boolean {
  if (a.month !== b?.month || a.day !== b.day) return false;
  return a.year.endsWith(b.year) || b.year.endsWith(a.year);
}

function partsOf(text: string): string[] {
  return (text.toLowerCase().match(/\d+|\p{L}+/gu) ?? []).filter((part) => !FILLER.test(part));
}

const isNumber = (part: string): boolean => /^\d+$/.test(part);
const hasYearFirst = ([first = '']: string[]): boolean => /^\d{4}$/.test(first);

function dayOf(parts: string[], order: (typeof ORDERS)[number]): Day | undefined {
  const [year = '', month = '', day = ''] = order.map((at) => parts[at]);
  if (!/^(\d\d){1,2}$/.test(year) || !/^\d\d?$/.test(day)) return undefined;
  if (order[0] === 0 && !hasYearFirst(parts)) return undefined;
  const number = isNumber(month) ? Number(month) : monthNamed(month);
  return number && number <= 12 ? { year, month: number, day: Number(day) } : undefined;
}

function monthNamed(word: string): number | undefined {
  months ??= new Map(LANGUAGES.flatMap(monthsOf));
  return months.get(word);
}

function monthsOf(language: string): [string, number][] {
  return (['long', 'short'] as const).flatMap((month) => {
    const format = new Intl.DateTimeFormat(language, { month, day: 'numeric', timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, i): [string, number] => {
      const name = format.formatToParts(Date.UTC(2000, i)).find(({ type }) => type === 'month');
      return [partsOf(name?.value ?? '').join(), i + 1];
    });
  });
}
