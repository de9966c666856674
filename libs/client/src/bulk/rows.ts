// One row of a list: its people and values, its identity, and what is wrong with it.
import { FreeSignError, sha256Hex } from '@freesign/crypto';
import { checkName, normalizeEmail, normalizeName } from '@freesign/domain';
import { LANGUAGES, type Language } from '@freesign/messages';
import type { LocalDocument } from '../local-document.ts';
import type { RequestDraft } from '../request/request-draft.ts';
import { prepareToSend } from '../request/send-request.ts';
import type { Blank } from '../template/blanks.ts';
import {
  draftFromTemplate,
  type TemplateDraft,
  type TemplateUse,
} from '../template/draft-from-template.ts';
import type { Template } from '../template/template.ts';
import { columnLetter, headingFor, type Columns } from './columns.ts';
import { languageInCell } from './language-cell.ts';
import { headingKey, type CsvRow } from './read-csv.ts';
import type { BulkWording } from './wording.ts';

type Signer = RequestDraft['signers'][number];
type Value = [label: string, text: string];

/** What all requests of a run share. Its signers and values come on top of each row's. */
export interface BulkTerms extends Omit<TemplateUse, 'senderEmail' | 'values'> {
  senderEmail: string;
  values?: Value[];
}

/** A template, opened, and the terms on which it goes out. */
export interface BulkDocument {
  template: Template;
  document: Pick<LocalDocument, 'summary' | 'prepareRequest'>;
  terms: BulkTerms;
}

type Rehearsed = BulkDocument & { wording: BulkWording };

export interface RowContent {
  /** One for each signer that the list has columns for. Both texts are empty for nobody. */
  signers: Signer[];
  values: Value[];
}

/** What a spreadsheet leaves of a failed formula, or of a long number. */
const SPOILED = /^(#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|#+)|\d[.,]\d+E\+\d+)$/;

export const isSpoiled = ([, text]: Value): boolean => SPOILED.test(text);

export const hashOf = (value: unknown): string => sha256Hex(JSON.stringify(value));

const isSomeone = ({ name, email }: Signer): boolean => Boolean(name || email);

/** The order of the columns, the spelling of a role, and a language change nothing. */
export function essenceOf({ signers, values }: RowContent): string[] {
  const people = signers
    .filter(isSomeone)
    .map(({ role = '', name, email }) => [headingKey(role), name, email]);
  const filled = values.filter(([, text]) => text);
  return [...people, ...filled].map((each) => JSON.stringify(each)).sort();
}

function causeOf(error: unknown, { errorText }: BulkWording): string {
  if (error instanceof FreeSignError) return errorText(error);
  throw error;
}

/** A row's content, with the problems of its cells and its people. */
export function readRow(
  header: readonly string[],
  columns: Columns,
  { cells }: CsvRow,
  wording: BulkWording,
): RowContent & { problems: string[] } {
  const { t } = wording;
  const problems: string[] = [];
  const stray = cells.findIndex((cell, i) => cell && !header[i]);
  if (stray >= 0) problems.push(t('row.stray', { column: columnLetter(stray) }));
  const settled = (heading: string, text: string, settle: (text: string) => string): string => {
    try {
      return settle(text);
    } catch (error) {
      const cause = causeOf(error, wording);
      problems.push(text ? t('row.wrong', { heading, text, cause }) : t('row.empty', { heading }));
      return text;
    }
  };
  const languageAt = (own: number[] = []): Language | undefined => {
    const text = own.map((column) => cells[column]).find(Boolean);
    if (!text) return undefined;
    const language = languageInCell(text);
    const problem = t('row.language', { text, languages: LANGUAGES.join(', ') });
    if (!language && !problems.includes(problem)) problems.push(problem);
    return language;
  };
  const signers = columns.signers.map(({ role, ...at }): Signer => {
    const parts = at.name.map((column) => cells[column] ?? '');
    const [name, email] = [normalizeName(parts.join(' ')), cells[at.email] ?? ''];
    // A lease for one or two tenants. Whether the role may stay empty is the template's to say.
    if (!name && !email && columns.signers.length > 1) return { role, name, email };
    const heading = (what: 'name' | 'email'): string =>
      headingFor(columns.signers.length > 1 ? role : undefined, what);
    return {
      role,
      name: settled(heading('name'), name, checkName),
      email: settled(heading('email'), email.replace(/^mailto:/i, ''), normalizeEmail),
      language: languageAt(at.language),
    };
  });
  if (problems.length === 0 && !signers.some(isSomeone)) problems.push(t('row.nobody'));
  const values = columns.values.map(({ blank, column }): Value => [
    blank.label,
    cells[column] ?? '',
  ]);
  return { signers, values, problems };
}

/** A row's request. People sign in the order of the template's roles, whatever the columns' is. */
export function draftOfRow({ template, terms }: BulkDocument, row: RowContent): TemplateDraft {
  const roles = template.roles.map(headingKey);
  const rank = ({ role = '' }: Signer): number =>
    roles.includes(headingKey(role)) ? roles.indexOf(headingKey(role)) : roles.length;
  const signers = [...terms.signers, ...row.signers.filter(isSomeone)];
  // The value for all stands in where a row has none.
  const own = row.values.filter(([, text]) => text);
  const shared = (terms.values ?? []).filter(([label]) => !own.some(([each]) => each === label));
  return draftFromTemplate(template, {
    ...terms,
    signers: signers.sort((a, b) => rank(a) - rank(b)),
    values: [...shared, ...own],
  });
}

function standInFor({ isSenders, type, options }: Blank): string {
  if (!isSenders) return '';
  return type === 'checkbox' ? 'no' : (options[0] ?? '0');
}

/** A row with which nothing is wrong. What fails with it is the fault of the list or the terms. */
export function standInRow({ signers, values }: Columns): RowContent {
  return {
    signers: signers.map(({ role }) => ({ role, name: 'A', email: 'a@example.com' })),
    values: values.map(({ blank }) => [blank.label, standInFor(blank)]),
  };
}

/** Prepares a row's file and drops it: the size of what it adds, or why it cannot be made. */
export async function rehearseRow(
  job: Rehearsed,
  row: RowContent,
): Promise<{ added: number; problem?: string }> {
  try {
    const { file } = await prepareToSend(job.document, draftOfRow(job, row));
    return { added: file.tail.length };
  } catch (error) {
    if (error instanceof FreeSignError && error.code === 'unreachable') throw error;
    return { added: 0, problem: causeOf(error, job.wording) };
  }
}

/** Preparing stops at the first fault, so each value is tried alone to find them all. */
export async function problemsOfValues(
  job: Rehearsed,
  standIn: RowContent,
  { values }: RowContent,
): Promise<string[]> {
  const problems: string[] = [];
  for (const [i, value] of values.entries()) {
    const { problem } = await rehearseRow(job, {
      ...standIn,
      values: standIn.values.with(i, value),
    });
    if (problem) problems.push(problem);
  }
  return problems;
}
