import { loadMessages, PAGE_TOPICS } from '@freesign/messages';
import { sha256Hex } from '@freesign/crypto';
import { EDITIONS, type Edition, type PageMessages } from './edition.ts';
import { ERROR_TOPICS } from './error-keys.ts';

/** An English page shows an error's own sentence. */
const ENGLISH_TOPICS = PAGE_TOPICS.filter((topic) => !ERROR_TOPICS.some((each) => each === topic));

async function read(edition: Edition): Promise<PageMessages> {
  if (edition === 'en') return loadMessages(edition, ENGLISH_TOPICS);
  if (edition !== 'pseudo') return loadMessages(edition, PAGE_TOPICS);
  const { inPseudoLanguage } = await import('./pseudo-language.ts');
  return inPseudoLanguage(await loadMessages('en', PAGE_TOPICS));
}

const editions: Partial<Record<Edition, Promise<PageMessages>>> = {};

/** Always the same promise, as React's `use` needs. */
export function servedMessages(edition: Edition): Promise<PageMessages> {
  editions[edition] ??= read(edition);
  return editions[edition];
}

let version: Promise<string> | undefined;

/** Changes with any message in any language. */
export function messagesVersion(): Promise<string> {
  version ??= Promise.all(
    EDITIONS.filter((edition) => edition !== 'pseudo').map(servedMessages),
  ).then((all) => sha256Hex(JSON.stringify(all)).slice(0, 12));
  return version;
}
