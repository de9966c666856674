// Which topics of messages a page is sent. Its test holds these lists against the pages' code.
import { PAGE_TOPICS, type Topic } from '@freesign/messages';
import type { Edition } from './edition.ts';
import { ERROR_TOPICS } from './error-keys.ts';

const FINDINGS: Topic[] = ['findingsOfFiles', 'findingsOfSignatures', 'findingsOfProofs'];
const TOOLS: Topic[] = ['frame', 'components', 'findingWords', 'documentView'];
const SIGNING: Topic[] = [...TOOLS, 'signing', 'signerForm', 'filling', 'passkeys', 'undrawable'];
const REPORTS: Topic[] = [...FINDINGS, 'verifying', 'report', 'comparison'];

/** An error can quote findings, and name a field by its default label. */
const TO_WORD_ERRORS: Topic[] = [...ERROR_TOPICS, ...FINDINGS, 'invited'];

const ALL = PAGE_TOPICS.filter((topic) => !ERROR_TOPICS.some((each) => each === topic));

const TOPICS_BY_AREA = {
  text: ['frame'],
  signing: [...SIGNING, 'composing'],
  turn: [...SIGNING, ...FINDINGS, 'composing', 'carried', 'invited', 'fieldNames', 'embedding'],
  verifying: [...TOOLS, ...REPORTS],
  sending: ALL.filter((topic) => !REPORTS.includes(topic)),
  all: ALL,
} satisfies Record<string, Topic[]>;

/** Pages that get the same messages. Every link between pages loads the next one anew. */
export type Area = keyof typeof TOPICS_BY_AREA;

export const AREAS = Object.keys(TOPICS_BY_AREA) as Area[];

const AREA_BY_FOLDER = new Map<string | undefined, Area>([
  ['', 'signing'],
  ['d', 'turn'],
  ['sign', 'turn'],
  ['embed', 'turn'],
  ['verify', 'verifying'],
  ['requests', 'sending'],
  ['passkeys', 'signing'],
  ['guides', 'text'],
  ['faq', 'text'],
  ['privacy', 'text'],
]);

export const areaOf = (path: string): Area => AREA_BY_FOLDER.get(path.split('/')[1]) ?? 'all';

export function topicsOf(area: Area, edition: Edition): Topic[] {
  // An English page shows an error's own sentence.
  const forErrors = edition === 'en' || area === 'text' ? [] : TO_WORD_ERRORS;
  return [...new Set([...TOPICS_BY_AREA[area], ...forErrors])];
}
