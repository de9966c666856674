import { languageOf, LANGUAGE_NAMES, LANGUAGES, type Language } from '@freesign/messages';
import { headingKey } from './read-csv.ts';

let byName: Map<string, Language> | undefined;

/** What each of our languages calls each of them. */
function languagesByName(): Map<string, Language> {
  byName ??= new Map(
    LANGUAGES.flatMap((speaker) => {
      const names = new Intl.DisplayNames(speaker, { type: 'language' });
      return LANGUAGES.map((each) => [headingKey(names.of(each) ?? each), each] as const);
    }),
  );
  return byName;
}

/** The language that a spreadsheet means by `de`, `de-CH`, `Deutsch` or `German`. */
export function languageInCell(text: string): Language | undefined {
  const key = headingKey(text);
  const shown = LANGUAGES.find((each) => headingKey(LANGUAGE_NAMES[each]) === key);
  return languageOf(text) ?? shown ?? languagesByName().get(key);
}
