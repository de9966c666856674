import { loadTranslator, type Language } from '@freesign/messages';
import type { RequestDraft } from './request-draft.ts';

/** The language that was chosen for all of these people, if they have one in common. */
export function commonLanguage(people: readonly { language?: Language }[]): Language | undefined {
  const [first] = people;
  return people.every(({ language }) => language === first?.language) ? first?.language : undefined;
}

/** A request has one title for all, so it is in its signers' language, or else in the sender's. */
export async function defaultTitleOf(draft: RequestDraft & { title: string }): Promise<string> {
  const others = draft.signers.filter(({ name }) => name !== draft.senderName);
  const language = commonLanguage(others) ?? draft.language ?? 'en';
  if (language === 'en') return draft.title;
  return (await loadTranslator(language, 'invitation'))('defaultTitle');
}
