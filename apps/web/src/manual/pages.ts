import { DOCS } from '../generated/docs.ts';
import type { Site } from '../site.ts';

/** The files of docs/ that are also guides on the site, in the order of the index. */
export const GUIDES = [
  'sending',
  'templates',
  'security',
  'verify-signed-pdf-with-openssl',
  'visible-signature',
  'languages',
  'trust-freesign-in-adobe',
  'headless-automation',
  'integrating',
  'embedding',
  'evidence-json-schema',
  'formats',
];

const OTHER_PATHS: Record<string, string> = {
  faq: '/faq',
  privacy: '/privacy',
  skill: '/free-sign-agent/SKILL.md',
};

const pathOf = (name: string): string => OTHER_PATHS[name] ?? `/guides/${name}`;

/** A page of the manual, as an index lists it. */
export interface Entry {
  path: string;
  title: string;
  summary: string;
}

export const API_REFERENCE: Entry = {
  path: '/guides/api',
  title: 'API reference',
  summary: 'Every REST route, with its members and errors.',
};

function sourceOf(name: string): string {
  const text = DOCS[name];
  if (text === undefined) throw new Error(`There is no docs/${name}.md.`);
  return text;
}

/** In the files, these marks enclose what holds for any deployment. */
const RETENTION = /<!-- retention -->[^]*?<!-- \/retention -->/;

function retentionOf({ unsignedDays, days }: Site['retention']): string {
  const unsigned =
    "A ceremony that nobody signed, and the record of a sender's login, " +
    `are erased after ${unsignedDays} days.`;
  if (days === undefined) {
    return `${unsigned} This service keeps the rest until the operator erases it.`;
  }
  return (
    `${unsigned} This service erases the rest after ${days} days, counted from the signature, ` +
    "from a request's end, or from a passkey's last use."
  );
}

/** A file's Markdown, with this deployment's address, figures and paths in it. */
export const markdownOf = (name: string, { url, retention }: Site): string =>
  sourceOf(name)
    .replace(RETENTION, retentionOf(retention))
    .replaceAll('http://localhost:8787', url)
    .replaceAll('](pictures/', '](/generated/pictures/')
    .replace(/\]\(([\w-]+)\.md(?=[)#])/g, (_, target: string) => `](${url}${pathOf(target)}`);

/** A file's title and first sentence, from its Markdown. */
export function entryOf(name: string): Entry {
  const [, title = '', summary = ''] = /^# (.*)\n\n([^]*?\.)\s/.exec(sourceOf(name)) ?? [];
  return { path: pathOf(name), title, summary: summary.replaceAll('\n', ' ') };
}

/** Every page of the manual, in the order of the index. */
export const ENTRIES = [entryOf('faq'), ...GUIDES.map(entryOf), API_REFERENCE, entryOf('privacy')];

export const plainText = (text: string, type = 'text/plain'): Response =>
  new Response(text, { headers: { 'content-type': `${type}; charset=utf-8` } });
