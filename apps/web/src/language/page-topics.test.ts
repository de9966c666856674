import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PAGE_TOPICS } from '@freesign/messages';
import { areaOf, topicsOf } from './page-topics.ts';

const APP = 'apps/web/src/app';
const PAGES = readdirSync(APP, { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('page.tsx'),
);

/** The text of a file, and of all that it imports from the web app, by path. */
function sourcesOf(path, found = new Map()) {
  if (found.has(path) || path.includes('generated')) return found;
  const text = readFileSync(path, 'utf8');
  found.set(path, text);
  const code = text.replace(/^import type [^;]+;/gm, '');
  for (const [, name] of code.matchAll(/(?:from |import\()'(\.[^']+\.tsx?)'/g))
    sourcesOf(join(dirname(path), name), found);
  return found;
}

function topicsIn([path, text]) {
  const named = text.match(/(?<=useTranslations\(\s*')\w+/g) ?? [];
  // A translator of the whole catalogue has the topic in each key.
  const inKeys = text.includes('useTranslations()') ? text.match(/(?<=['`])\w+(?=\.)/g) : [];
  const showsFindings =
    /<FindingText|= useFindingText\(/.test(text) && !path.endsWith('use-error-text.ts');
  return PAGE_TOPICS.filter(
    (topic) =>
      named.includes(topic) ||
      inKeys?.includes(topic) ||
      (showsFindings && topic.startsWith('findingsOf')),
  );
}

it.each(PAGES)('sends %s every topic that its code names', (page) => {
  const sources = sourcesOf(join(APP, page), sourcesOf(join(APP, 'layout.tsx')));
  const needed = [...sources].flatMap(topicsIn);
  const sent = topicsOf(areaOf(`/${dirname(page).replaceAll('\\', '/').replace('.', '')}`), 'en');
  expect(needed).toContain('frame');
  expect(needed.filter((topic) => !sent.includes(topic))).toEqual([]);
});

it('sends a report’s topics only where one is shown, and errors only in translation', () => {
  expect(topicsOf(areaOf('/faq'), 'de')).toEqual(['frame']);
  expect(topicsOf(areaOf('/'), 'en').join()).not.toMatch(/findingsOf|report|errors|requests/);
  expect(topicsOf(areaOf('/'), 'de')).toEqual(
    expect.arrayContaining(['errorsPdf', 'findingsOfFiles', 'invited']),
  );
  expect(topicsOf(areaOf('/'), 'de')).not.toContain('report');
  expect(topicsOf(areaOf('/a-new-page'), 'de').sort()).toEqual([...PAGE_TOPICS].sort());
});
