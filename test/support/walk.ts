// Looks at a screen for words that are in no catalogue, and for what axe finds.
import { mkdirSync } from 'node:fs';
import { barriersOn } from './axe.ts';

/**
 * The pseudo-language, with Japanese dates, lists and consent: a word in plain Latin letters then
 * has no excuse. `WALK_IN` names a real language instead, for pictures.
 */
export const WALK_LOCALE = process.env.WALK_IN ?? 'ja-XA';

const CODE = /(?<![\w-])\d{6}(?![\w-])/;

/** The next mailed code, in whichever language. */
export const anyCodeFor = async (server, address) =>
  CODE.exec((await server.nextMail(address, CODE)).text)[0];

/** Runs in the page. Folded text counts too, and so does what only a screen reader says. */
function textsInPage() {
  const { document } = globalThis;
  const EXCUSED =
    'script, style, noscript, code, pre, textarea, .page-text, [translate=no], body [lang=en]';
  const SPOKEN = [
    'aria-label',
    'aria-description',
    'aria-valuetext',
    'title',
    'placeholder',
    'alt',
    'label',
  ];
  const isManual = document.querySelector('article.manual');
  return [...document.querySelectorAll(isManual ? 'body *' : 'title, body *')].flatMap(
    (element) => {
      if (element.closest(EXCUSED) && !element.matches('textarea')) return [];
      const texts = [...element.childNodes].filter(({ nodeName }) => nodeName === '#text');
      return [
        ...(element.matches('textarea') ? [] : texts.map(({ data }) => data)),
        ...SPOKEN.flatMap((name) => element.getAttribute(name) ?? []),
      ];
    },
  );
}

/** Addresses, links, hashes, ids and abbreviations are the same in every language. */
const NO_WORDS = /\S+@\S+|https?:\S+|\b[\w-]*[\d_][\w-]*|\b[A-Z]+\b|localhost|FreeSign/g;

/**
 * Returns a way to look at a screen. After each test, nothing was untranslated or too wide, and
 * axe found nothing. `ownWords` are those of the test's people and documents.
 */
export function useWalk(ownWords) {
  const faults = new Map();
  const longestFirst = ownWords.toSorted((a, b) => b.length - a.length);
  const isUntranslated = (text) => {
    const rest = longestFirst.reduce((left, words) => left.replaceAll(words, ' '), text);
    return /[a-z]{2}/i.test(rest.replace(NO_WORDS, ' '));
  };
  afterEach(() => {
    const found = [...faults].map(([text, screen]) => `${screen}: ${text}`);
    faults.clear();
    expect(found).toEqual([]);
  });
  return async (page, screen, frame = page) => {
    const texts = process.env.WALK_IN ? [] : await frame.evaluate(textsInPage);
    for (const text of texts.filter(isUntranslated))
      if (!faults.has(text)) faults.set(text, screen);
    const width = await page.evaluate(() => globalThis.document.documentElement.scrollWidth);
    if (width > page.viewportSize().width) faults.set(`${screen} is ${width} px wide`, screen);
    const barriers = process.env.WALK_IN ? [] : await barriersOn(page, screen, frame);
    for (const barrier of barriers) if (!faults.has(barrier)) faults.set(barrier, screen);
    const folder = process.env.SCREENSHOTS;
    if (!folder) return;
    mkdirSync(folder, { recursive: true });
    await page.screenshot({
      path: `${folder}/${WALK_LOCALE}-${screen}.png`,
      fullPage: true,
      scale: 'css',
    });
  };
}
