import { LANGUAGES, loadMessages } from '@freesign/messages';
import { typesetter } from '../../../test/support/looks.ts';
import { loadWording } from './pdf-wording.ts';

const AT = '2026-01-31T23:30:00Z';

it.each([
  ['en', 'UTC', '2026-01-31 23:30:00 UTC'],
  ['de', 'Europe/Berlin', '1. Feb. 2026, 00:30:00 UTC+01:00'],
  ['es', 'America/Mexico_City', '31 ene 2026, 17:30:00 UTC-06:00'],
  ['ja', 'Asia/Tokyo', '2026年2月1日 08:30:00 UTC+09:00'],
  ['ar', 'Asia/Riyadh', '1 فبراير 2026، \u206802:30:00 UTC+03:00\u2069'],
])('writes a time in %s that cannot be misread', async (language, timeZone, text) =>
  expect((await loadWording({ language, timeZone })).timeOf(AT)).toBe(text),
);

it.each(LANGUAGES)('has a font for every word and month in %s', async (language) => {
  const { timeOf, t } = await loadWording({ language });
  const months = Array.from({ length: 12 }, (_, month) => timeOf(new Date(2026, month, 15)));
  const words = JSON.stringify(await loadMessages(language, ['completion', 'recordPage']));
  const text = [words, t('document.bytes', { size: 1_234_567 }), ...months].join(' ');
  expect(await typesetter.with({ language, isPublic: true }).missing(text)).toEqual([]);
});
