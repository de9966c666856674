import { loadTranslator, type Namespace, type Topic, type Translator } from '@freesign/messages';
import { cookies, headers } from 'next/headers';
import { CHOSEN_COOKIE, chooseLanguage, LINKED_COOKIE, type Choice } from './choice.ts';

export async function currentLanguage(): Promise<Choice> {
  const [sent, jar] = await Promise.all([headers(), cookies()]);
  return chooseLanguage({
    chosen: jar.get(CHOSEN_COOKIE)?.value,
    linked: sent.get('x-freesign-lang'),
    linkedEarlier: jar.get(LINKED_COOKIE)?.value,
    accepted: sent.get('accept-language'),
  });
}

/** For server components. Their text does not follow the menu, so keep it to what is not shown. */
export async function translations<T extends Topic>(topic: T): Promise<Translator<T & Namespace>> {
  return loadTranslator((await currentLanguage()).language, topic);
}
