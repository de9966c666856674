import { languageOf, type Language } from './languages.ts';

/** The tags of an `Accept-Language` header, most wanted first. */
function wantedTags(header: string): string[] {
  return header
    .split(',')
    .map((range) => {
      const [tag = '', weight = 'q=1'] = range.split(';').map((part) => part.trim());
      return { tag, weight: Number(weight.replace(/^q=/i, '')) };
    })
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ tag }) => tag);
}

/** The first of our languages that an `Accept-Language` header asks for, or else English. */
export function acceptedLanguage(header: string | null | undefined): Language {
  return (
    wantedTags(header ?? '')
      .map(languageOf)
      .find((language) => language !== undefined) ?? 'en'
  );
}

/** The language with the visitor's region, such as `en-GB`, which decides dates and numbers. */
export function regionalLocale(language: Language, header: string | null | undefined): string {
  const region = wantedTags(header ?? '')
    .filter((tag) => languageOf(tag) === language)
    .map((tag) => /^[a-z]{2}-([a-z]{2}|\d{3})$/i.exec(tag)?.[1])
    .find((found) => found !== undefined);
  return region ? `${language}-${region.toUpperCase()}` : language;
}
