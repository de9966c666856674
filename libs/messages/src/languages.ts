export const LANGUAGES = ['en', 'es', 'fr', 'de', 'pt', 'it', 'pl', 'ja', 'zh', 'ar'] as const;

export type Language = (typeof LANGUAGES)[number];

/** Each in its own words, so that a person who reads no other finds it. */
export const LANGUAGE_NAMES: Record<Language, string> = {
  en: 'English',
  es: 'Español',
  fr: 'Français',
  de: 'Deutsch',
  pt: 'Português',
  it: 'Italiano',
  pl: 'Polski',
  ja: '日本語',
  zh: '简体中文',
  ar: 'العربية',
};

export function isLanguage(value: unknown): value is Language {
  return LANGUAGES.some((language) => language === value);
}

/** Our language for a tag such as `pt-BR` or `DE`, if we have it. */
export function languageOf(tag: string | null | undefined): Language | undefined {
  const primary = tag?.trim().toLowerCase().split(/[-_]/)[0];
  return isLanguage(primary) ? primary : undefined;
}

export function directionOf(language: Language): 'ltr' | 'rtl' {
  return language === 'ar' ? 'rtl' : 'ltr';
}

/** Keeps a user's text from reordering the sentence around it, where `<bdi>` cannot be used. */
export function isolate(text: string): string {
  return `\u2068${text}\u2069`;
}
