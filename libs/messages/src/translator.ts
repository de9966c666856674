import type { _Translator, createFormatter, NamespaceKeys, NestedKeyOf } from 'use-intl/core';
import type { Language } from './languages.ts';
import type { Catalogue, Topic } from './topics.ts';

/** A topic, or a group of messages in one, such as `frame.footer`. */
export type Namespace = NamespaceKeys<Catalogue, NestedKeyOf<Catalogue>>;

/** What `useTranslations` and `loadTranslator` give. */
export type Translator<N extends Namespace> = _Translator<Catalogue, N>;

export type Formatter = ReturnType<typeof createFormatter>;

/** A topic that a language lacks is in English, so that a half-done language can be tried. */
export async function loadMessages<T extends Topic>(
  language: Language,
  topics: readonly T[],
): Promise<Pick<Catalogue, T>> {
  const { readTopic } = await import('./catalogue-files.ts');
  const entries = await Promise.all(
    topics.map(async (topic) => [
      topic,
      await readTopic(language, topic).catch(() => readTopic('en', topic)),
    ]),
  );
  return Object.fromEntries(entries) as Pick<Catalogue, T>;
}

/** For code outside React. A message that cannot be made throws, so no key is ever printed. */
export async function loadTranslator<T extends Topic>(
  language: Language,
  topic: T,
  timeZone = 'UTC',
): Promise<Translator<T & Namespace>> {
  const [{ createTranslator }, messages] = await Promise.all([
    import('use-intl/core'),
    loadMessages(language, [topic]),
  ]);
  return createTranslator<Catalogue, T & Namespace>({
    locale: language,
    messages: messages as unknown as Catalogue,
    namespace: topic as T & Namespace,
    timeZone,
    onError: (error) => {
      throw new Error(`A message of ${language}/${topic} failed: ${error.code}.`, { cause: error });
    },
  });
}

/** Dates, numbers and lists, for code outside React. */
export async function loadFormatter(language: Language, timeZone = 'UTC'): Promise<Formatter> {
  const { createFormatter } = await import('use-intl/core');
  return createFormatter({ locale: language, timeZone });
}
