import {
  acceptedLanguage,
  loadTranslator,
  regionalLocale,
  type Language,
  type Namespace,
  type Topic,
  type Translator,
} from '@freesign/messages';
import { headers } from 'next/headers';

export async function currentLanguage(): Promise<{ language: Language; locale: string }> {
  const accepted = (await headers()).get('accept-language');
  const language = acceptedLanguage(accepted);
  return { language, locale: regionalLocale(language, accepted) };
}

/** `useTranslations`, for server components. */
export async function translations<T extends Topic>(topic: T): Promise<Translator<T & Namespace>> {
  return loadTranslator((await currentLanguage()).language, topic);
}
