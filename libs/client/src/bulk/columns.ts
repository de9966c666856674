// What each column of a list stands for: a signer's name, address or language, or a value.
import { blanksOf, type Blank } from '../template/blanks.ts';
import { requiredRoles } from '../template/draft-from-template.ts';
import type { Template } from '../template/template.ts';
import { headingKey } from './read-csv.ts';
import { quoted, type ListWords } from './wording.ts';

/** Where a row has one signer. Columns count from 0. */
export interface SignerColumns {
  role?: string;
  /** One column, or the first name's and the last name's. */
  name: number[];
  email: number;
  /** The signer's own column, and the one for everyone in a row, where the list has them. */
  language?: number[];
}

export interface Columns {
  signers: SignerColumns[];
  values: { blank: Blank; column: number }[];
  /** The headings that stand for nothing. */
  unknown: string[];
  problems: string[];
}

const EMAIL = ['email', 'emailaddress'];
const NAME = ['name', 'fullname'];
const ROLE_IN_HEADING = /^(.+?)[\s_.:-]*e[\s_-]?mail([\s_-]*address)?$/i;

/** The heading of one of a signer's columns, as we write it. */
export const headingFor = (role: string | undefined, what: 'name' | 'email'): string =>
  role ? `${role} ${what}` : what;

/** A column as a spreadsheet names it: A, B, … Z, AA. */
export function columnLetter(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnLetter(Math.floor(index / 26) - 1) + letter;
}

function findSigner(keys: string[], role?: string): SignerColumns | undefined {
  const prefix = headingKey(role ?? '');
  const find = (words: string[]): number =>
    keys.findIndex((key) => words.some((word) => key === prefix + word));
  const email = find(EMAIL);
  const name = find(NAME) >= 0 ? [find(NAME)] : [find(['firstname']), find(['lastname'])];
  return email < 0 || name.includes(-1) ? undefined : { role, name, email };
}

/** The blanks that a heading may mean. Punctuation counts only where it tells two apart. */
function blanksFor(blanks: Blank[], heading: string): Blank[] {
  const exact = blanks.filter(({ label }) => label === heading);
  const key = headingKey(heading);
  if (exact.length > 0 || !key) return exact;
  return blanks.filter(({ label, aliases }) =>
    [label, ...aliases].some((alias) => headingKey(alias) === key),
  );
}

/** The template's roles for which the list must name someone. */
function openRoles(template: Template, taken: readonly { role?: string }[] = []): string[] {
  const keys = [...template.senderRoles, ...taken.map(({ role = '' }) => role)].map(headingKey);
  return requiredRoles(template).filter((role) => !keys.includes(headingKey(role)));
}

/** The headings of a list that fits this template. */
export function headingsFor(template: Template, given?: readonly { role?: string }[]): string[] {
  const roles = openRoles(template, given);
  const people = (roles.length > 1 ? roles : [undefined]).flatMap((role) => [
    headingFor(role, 'name'),
    headingFor(role, 'email'),
  ]);
  const own = blanksOf(template).filter(({ isSenders }) => isSenders);
  const isPersons = (label: string): boolean => people.map(headingKey).includes(headingKey(label));
  return [...people, ...own.map(({ label }) => label).filter((label) => !isPersons(label))];
}

function findSigners(
  template: Template,
  header: string[],
  given: readonly { role?: string }[],
): SignerColumns[] {
  const keys = header.map(headingKey);
  const named = template.roles.flatMap((role) => findSigner(keys, role) ?? []);
  const plain = findSigner(keys);
  const open = openRoles(template, [...given, ...named]);
  // Beside `name` and `email`, a manager's address is a fact about the person, and no signer.
  if (plain && (named.length === 0 || open.length > 0))
    return [...named, { ...plain, role: open.length === 1 ? open[0] : undefined }];
  const blanks = blanksOf(template);
  const further = header.flatMap((heading, column) => {
    const role = ROLE_IN_HEADING.exec(heading)?.[1];
    const isTaken = named.some(({ email }) => email === column);
    if (!role || isTaken || blanksFor(blanks, heading).length > 0) return [];
    const signer = findSigner(keys, role);
    return signer?.email === column ? signer : [];
  });
  return [...named, ...further];
}

/** A field that is called "Language" keeps its column: its values need be none of ours. */
function withLanguage(signer: SignerColumns, header: string[], blanks: Blank[]): SignerColumns {
  const wanted = new Set([headingKey(`${signer.role ?? ''} language`), 'language']);
  const language = [...wanted]
    .map((key) => header.findIndex((heading) => headingKey(heading) === key))
    .filter((column) => column >= 0 && blanksFor(blanks, header[column] ?? '').length === 0);
  return language.length > 0 ? { ...signer, language } : signer;
}

/** `given` are the signers of every request, and `ignored` the headings to leave out. */
export function matchColumns(
  template: Template,
  headings: readonly string[],
  given: readonly { role?: string }[],
  ignored: readonly string[],
  t: ListWords,
): Columns {
  const isIgnored = (heading: string): boolean =>
    ignored.some((each) => headingKey(each) === headingKey(heading));
  const header = headings.map((heading) => (isIgnored(heading) ? '' : heading));
  const blanks = blanksOf(template);
  const signers = findSigners(template, header, given).map((signer) =>
    withLanguage(signer, header, blanks),
  );
  const columns: Columns = { signers, values: [], unknown: [], problems: [] };
  const ofPeople = signers.flatMap(({ name, email, language = [] }) => [
    ...name,
    email,
    ...language,
  ]);
  for (const [column, heading] of header.entries()) {
    if (!heading) continue;
    const isPersons = ofPeople.includes(column);
    // A signer's name may also be wanted in the text, but must not fill in a signer's own field.
    const found = blanksFor(blanks, heading).filter(({ isSenders }) => isSenders || !isPersons);
    const [blank] = found;
    const twin = blank
      ? columns.values.find((each) => each.blank === blank)?.column
      : ofPeople.find((i) => i !== column && headingKey(header[i] ?? '') === headingKey(heading));
    if (twin !== undefined) {
      const [first, second] = [columnLetter(twin), columnLetter(column)];
      columns.problems.push(t('columns.twice', { first, second, heading }));
    } else if (found.length > 1) {
      const labels = quoted(
        found.map(({ label }) => label),
        t,
      );
      columns.problems.push(t('columns.ambiguous', { heading, labels }));
    } else if (blank) columns.values.push({ blank, column });
    else if (!isPersons) columns.unknown.push(heading);
  }
  const missing = openRoles(template, [...given, ...signers]);
  if (signers.length === 0 || missing.length > 0) {
    const wanted = headingsFor(template, given).filter((each) => /(^| )(name|email)$/.test(each));
    columns.problems.push(
      t('columns.missing', {
        wanted: quoted(wanted, t),
        found: quoted(headings.filter(Boolean), t),
      }),
    );
  } else if (columns.unknown.length > 0) {
    const unknown = quoted(columns.unknown, t);
    const labels = quoted(
      blanks.map(({ label }) => label),
      t,
    );
    columns.problems.push(
      labels ? t('columns.unknown', { unknown, labels }) : t('columns.noFields', { unknown }),
    );
  }
  return columns;
}
