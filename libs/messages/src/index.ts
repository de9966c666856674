export { acceptedLanguage, regionalLocale } from './accept-language.ts';
export {
  directionOf,
  isLanguage,
  isolate,
  LANGUAGE_NAMES,
  languageOf,
  LANGUAGES,
  type Language,
} from './languages.ts';
export { PAGE_TOPICS, TOPICS, type Catalogue, type Topic } from './topics.ts';
export {
  loadFormatter,
  loadMessages,
  loadTranslator,
  type Formatter,
  type Namespace,
  type Translator,
} from './translator.ts';
