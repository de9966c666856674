import { readdirSync } from 'node:fs';
import { faultsOf, messagesIn, unusedKeys, sourceTexts } from '../../../test/support/catalogues.ts';
import { LANGUAGES, loadTranslator, TOPICS } from './index.ts';

const english = messagesIn('en');

describe.each(LANGUAGES)('the catalogue of %s', (language) => {
  it('has a file for each topic, and no other', () => {
    expect(readdirSync(`libs/messages/catalogues/${language}`).sort()).toEqual(
      TOPICS.map((topic) => `${topic}.json`).sort(),
    );
  });

  it('has every message, with its placeholders, tags and plural forms', () => {
    expect(faultsOf(language, messagesIn(language), english)).toEqual([]);
  });
});

it('has no folder for a language that is not offered', () => {
  expect(readdirSync('libs/messages/catalogues').sort()).toEqual([...LANGUAGES].sort());
});

it('has no message that nothing uses', () => {
  expect(unusedKeys(Object.keys(english), sourceTexts())).toEqual([]);
});

it('loads a topic outside a page, and throws rather than print a key', async () => {
  const t = await loadTranslator('pl', 'components');
  expect([1, 2, 5].map((count) => t('traffic.bytes', { count }))).toEqual([
    '1 bajt',
    '2 bajty',
    '5 bajtów',
  ]);
  expect(() => t('traffic.nothing')).toThrow('pl/components');
});

describe('the checks', () => {
  const PAGES = '{count, plural, one {# page} other {# pages}}';
  const SIDE = '{side, select, left {Left} other {Right}}';

  it.each([
    ['de', 'Hello', undefined, 'is missing'],
    ['de', undefined, 'Hallo', 'is not in English'],
    ['de', 'Hello', ' ', 'is empty'],
    ['de', 'Hello {name}', 'Hallo {name', 'is not valid ICU'],
    ['de', 'Hello {name}', 'Hallo {nome}', 'lacks {name}'],
    ['de', 'Hello', 'Hallo {name}', 'adds {name}'],
    ['de', '<link>Here</link>', 'Hier', 'lacks <link>'],
    ['de', 'On {day}', 'Am {day, date}', 'adds {day, date}'],
    ['fr', 'The {thing}', "L'{thing}", 'lacks {thing}'],
    ['de', SIDE, '{side, select, links {Links} other {Rechts}}', 'has the unknown case links'],
    ['pl', PAGES, '{count, plural, one {# strona} other {# stron}}', 'lacks the form few'],
    ['ar', PAGES, '{count, plural, one {صفحة} other {# صفحة}}', 'lacks the form two'],
    ['ja', PAGES, '{count, plural, onee {#} other {#}}', 'has the unknown form onee'],
  ])('in %s, hold %s against %s', (language, source, translation, fault) => {
    const asCatalogue = (message) => (message === undefined ? {} : { key: message });
    expect(faultsOf(language, asCatalogue(translation), asCatalogue(source))).toContain(
      `key ${fault}`,
    );
  });

  it('tell used keys from unused ones', () => {
    const keys = ['a.named', 'a.states.open', 'a.forgotten', 'b.kinds.text', 'b.lost'];
    const sources = [
      "const t = useTranslations('a'); t('named'); t(`states.${state}`);",
      "const t = useTranslations('b.kinds'); t(kind);",
    ];
    expect(unusedKeys(keys, sources)).toEqual(['a.forgotten', 'b.lost']);
  });
});
