import { chooseLanguage } from './choice.ts';
import { withPlainDigits } from './digits.ts';
import { inPseudoLanguage } from './pseudo-language.ts';

it.each([
  [undefined, 'en'],
  ['*', 'en'],
  ['nl, sv;q=0.9', 'en'],
  ['nl-BE, FR-be;q=0.8, en;q=0.7', 'fr-BE'],
  ['en;q=0.2, ja;q=0.9', 'ja'],
  ['de;q=0, pl;q=0.1', 'pl'],
  ['es-419,es;q=0.9', 'es-419'],
  ['en,en-GB;q=0.9', 'en-GB'],
  ['zh-Hant-TW', 'zh'],
  ['de-<b>, ;;q=,,it;q=x', 'de'],
])('reads Accept-Language: %s as %s', (accepted, locale) => {
  expect(chooseLanguage({ accepted })).toEqual({
    language: locale.slice(0, 2),
    locale,
    isFromLink: false,
  });
});

it.each([
  [{ chosen: 'ja', linked: 'ar', linkedEarlier: 'pl' }, 'ja', false],
  [{ chosen: 'nl', linked: 'ar', linkedEarlier: 'pl' }, 'ar', true],
  [{ linked: '../x', linkedEarlier: 'pl' }, 'pl', false],
  [{ linked: 'de' }, 'de-AT', false],
  [{ linked: 'de', linkedEarlier: 'pl' }, 'de-AT', true],
])('lets %j choose %s for an Austrian browser', (wishes, locale, isFromLink) => {
  expect(chooseLanguage({ ...wishes, accepted: 'de-AT' })).toMatchObject({ locale, isFromLink });
});

it('takes a code from an Arabic, a Persian or a Japanese keyboard', () => {
  expect(withPlainDigits('٠٩ ۰۹ ０９ 09 x')).toBe('09 09 09 09 x');
});

it('accents the words of a message, and nothing that ICU reads', () => {
  const message = '<b>Hi {name}</b>, {n, plural, one {a day} other {# days}}';
  expect(inPseudoLanguage({ group: { message } })).toEqual({
    group: { message: '<b>Ĥí {name}</b>, {n, plural, one {á đáý} other {# đáýš}}' },
  });
});
