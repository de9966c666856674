import { LANGUAGES, loadMessages } from '@freesign/messages';
import { ERROR_TOPICS } from '../../apps/web/src/language/error-keys.ts';
import { ENGLISH_START, errorText } from '../../apps/web/src/language/error-text.ts';

const catalogues = {};
for (const language of LANGUAGES)
  catalogues[language] = await loadMessages(language, [...ERROR_TOPICS, 'invited']);

const findingText = (...findings) => findings.map(({ code }) => `[${code}]`).join(' ');

/** What a page in this language shows, with its invisible marks. */
export const markedIn = (locale, error) =>
  errorText(error, { locale, messages: catalogues[locale], findingText });

export const shownIn = (language, error) =>
  markedIn(language, error).replace(/[\u2063\u2066-\u2069]/g, '');

export async function thrownBy(work) {
  try {
    await work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** Every language says the error without English, and names each of these. */
export function expectCause(error, ...named) {
  for (const language of LANGUAGES) {
    const text = markedIn(language, error);
    expect(text).not.toContain(ENGLISH_START);
    for (const each of named) expect(text).toContain(String(each));
  }
}
