import { settleRegion, signingDate, signingTime } from './signing-time.ts';

const AT = '2026-01-31T23:30:05.123Z';

it.each([
  ['UTC', '2026-01-31 23:30:05 UTC', '31 Jan 2026'],
  ['Europe/Berlin', '2026-02-01 00:30:05 UTC+01:00', '1 Feb 2026'],
  ['Asia/Kathmandu', '2026-02-01 05:15:05 UTC+05:45', '1 Feb 2026'],
  ['America/St_Johns', '2026-01-31 20:00:05 UTC-03:30', '31 Jan 2026'],
])('shows a time and its day in %s', (timeZone, time, date) => {
  expect(signingTime(AT, { timeZone })).toBe(time);
  expect(signingDate(AT, { timeZone, locale: 'en-GB' })).toBe(date);
});

it('follows summer time', () =>
  expect(signingTime('2026-07-01T12:00:00Z', { timeZone: 'Europe/London' })).toBe(
    '2026-07-01 13:00:00 UTC+01:00',
  ));

it.each([
  ['en-US', 'Jan 31, 2026'],
  ['de', '31.01.2026'],
  ['ru', '31 янв. 2026 г.'],
  ...['bn', 'ta', 'ka', 'am', 'my', 'hy', 'th', 'fa'].map((locale) => [locale, '2026-01-31']),
])('writes a date for %s that the fonts can draw', (locale, date) =>
  expect(signingDate(AT, { timeZone: 'UTC', locale })).toBe(date),
);

it('refuses a zone or a language that does not exist', () => {
  expect(() => settleRegion({ timeZone: 'Mars/Olympus' })).toThrow('is no time zone');
  expect(() => settleRegion({ locale: 'en_GB' })).toThrow('is no language tag');
});
