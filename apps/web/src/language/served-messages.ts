import { loadMessages } from '@freesign/messages';
import { sha256Hex } from '@freesign/crypto';
import { EDITIONS, type Edition, type PageMessages } from './edition.ts';
import { AREAS, topicsOf, type Area } from './page-topics.ts';

async function read(edition: Edition, area: Area): Promise<PageMessages> {
  const topics = topicsOf(area, edition);
  if (edition !== 'pseudo') return loadMessages(edition, topics);
  const { inPseudoLanguage } = await import('./pseudo-language.ts');
  return inPseudoLanguage(await loadMessages('en', topics));
}

const served: Partial<Record<string, Promise<PageMessages>>> = {};

/** Always the same promise, as React's `use` needs. */
export function servedMessages(edition: Edition, area: Area): Promise<PageMessages> {
  const key = `${edition} ${area}`;
  served[key] ??= read(edition, area);
  return served[key];
}

let version: Promise<string> | undefined;

/** Changes with any message in any language, and with the topics of any area. */
export function messagesVersion(): Promise<string> {
  const areas = AREAS.flatMap((area) => [topicsOf(area, 'en'), topicsOf(area, 'pseudo')]);
  version ??= Promise.all(
    EDITIONS.filter((edition) => edition !== 'pseudo').map((edition) =>
      servedMessages(edition, 'all'),
    ),
  ).then((all) => sha256Hex(JSON.stringify([all, areas])).slice(0, 12));
  return version;
}
