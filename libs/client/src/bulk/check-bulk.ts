import type { LimitsAnswer } from '@freesign/evidence';
import { blankCalled, blanksOf } from '../template/blanks.ts';
import { matchColumns, type Columns } from './columns.ts';
import { readJournal, type BulkEntry, type BulkJournal } from './journal.ts';
import type { CsvTable } from './read-csv.ts';
import {
  draftOfRow,
  essenceOf,
  hashOf,
  isSpoiled,
  problemsOfValues,
  readRow,
  rehearseRow,
  standInRow,
  type BulkDocument,
  type RowContent,
} from './rows.ts';
import { englishWording, quoted, type BulkWording } from './wording.ts';

/** One template for a list of people. */
export interface BulkJob extends BulkDocument {
  /** The server's origin. */
  server: string;
  table: CsvTable;
  /** The headings of the columns to leave out. */
  ignoredColumns?: string[];
  journal: BulkJournal;
  /** The default is English. */
  wording?: BulkWording;
}

type WordedJob = BulkJob & { wording: BulkWording };

export interface BulkRow extends RowContent {
  /** As a spreadsheet numbers it. */
  number: number;
  /** A row with any is not sent. */
  problems: string[];
  warnings: string[];
  /** Its problem is that these people got the document in an earlier run, but not as it is now. */
  isSentOtherwise?: boolean;
  /** What the journal knows it by. */
  ids: Pick<BulkEntry, 'id' | 'people' | 'terms'>;
  /** What has been done for it so far. Sending keeps this current. */
  entry?: BulkEntry;
  /** What it takes of the sender's quotas. */
  cost: { invitations: number; bytes: number };
}

/** All that would be sent, and all that is wrong. */
export interface BulkPlan {
  job: WordedJob;
  columns: Columns;
  /** Those of the whole list. With any, nothing is sent. */
  problems: string[];
  notes: string[];
  /** Who signs, in order: a role, and a name where it is the same in every request. */
  signers: string[];
  rows: BulkRow[];
}

interface CheckOptions {
  onProgress?: (done: number, total: number) => void;
  signal?: AbortSignal;
}

/** The least that a file counts against the quota. */
const SMALLEST_FILE = 65_536;
/** age adds a header, and 16 bytes to each 64 KiB. */
const encryptedSize = (bytes: number): number => bytes + Math.ceil(bytes / 4096) + 256;

/** Whether sending would make a request for this row. */
export const isToSend = (row: BulkRow): boolean => row.problems.length === 0 && !row.entry?.sent;

/**
 * Prepares every row's file and drops it again, so that whatever would fail does so before anything
 * is sent. It sends nothing.
 *
 * @example
 * const plan = await checkBulk({ server: api.origin, template, document, terms, table, journal });
 * for await (const { link } of sendBulk(api, key, plan, outgoing)) console.log(link);
 */
export async function checkBulk(given: BulkJob, options: CheckOptions = {}): Promise<BulkPlan> {
  const wording = given.wording ?? (await englishWording());
  const job = { ...withSettledLabels(given), wording };
  const { template, table, terms, ignoredColumns = [] } = job;
  const columns = matchColumns(template, table.header, terms.signers, ignoredColumns, wording.t);
  const plan: BulkPlan = {
    ...{ job, columns, signers: [], rows: [] },
    problems: [...columns.problems],
    notes: [...table.notes],
  };
  if (columns.signers.length === 0) return plan;
  const standIn = standInRow(columns);
  const { problem } = await rehearseRow(job, standIn);
  if (problem) plan.problems.push(problem);
  else describe(plan, standIn);

  plan.rows = await readRows(job, columns);
  const { size } = await job.document.summary();
  for (const [done, row] of plan.rows.entries()) {
    options.signal?.throwIfAborted();
    options.onProgress?.(done, plan.rows.length);
    if (!problem && !row.entry?.sent) await rehearse(job, standIn, row, size);
  }
  options.onProgress?.(plan.rows.length, plan.rows.length);
  return plan;
}

function withSettledLabels(job: BulkJob): BulkJob {
  const blanks = blanksOf(job.template);
  const values = job.terms.values?.map(([label, text]): [string, string] => [
    blankCalled(blanks, label).label,
    text,
  ]);
  return { ...job, terms: { ...job.terms, values } };
}

function describe(plan: BulkPlan, standIn: RowContent): void {
  const { t } = plan.job.wording;
  const unnamed = standIn.signers.map((signer) => ({ ...signer, name: '' }));
  const { signers, unfilled } = draftOfRow(plan.job, { ...standIn, signers: unnamed });
  plan.signers = signers.map(({ role, name }) => {
    if (!role) return name || t('signers.each');
    return name ? t('signers.named', { role, name }) : t('signers.listed', { role });
  });
  const empty = unfilled.filter((label) => !standIn.values.some(([each]) => each === label));
  if (empty.length > 0) plan.notes.push(t('notes.unfilled', { labels: quoted(empty, t) }));
}

async function readRows(job: WordedJob, columns: Columns): Promise<BulkRow[]> {
  const { server, table, template, wording } = job;
  const { t } = wording;
  const { senderEmail, signers, values = [], title = template.title } = job.terms;
  const { sha256 } = await job.document.summary();
  const terms = hashOf([sha256, title?.trim() ?? '', essenceOf({ signers, values })]);
  const entries = await readJournal(job.journal);
  const firstWithId = new Map<string, number>();

  const rows = table.rows.map(({ number, cells }): BulkRow => {
    const content = readRow(table.header, columns, { number, cells }, wording);
    const id = hashOf([server, senderEmail, essenceOf(content)]);
    const people = hashOf([server, senderEmail, content.signers.map(({ email }) => email).sort()]);
    const warnings = content.values
      .filter(isSpoiled)
      .map(([label, text]) => t('row.spoiled', { label, text }));
    const cost = { invitations: 0, bytes: 0 };
    const row: BulkRow = { ...content, number, warnings, cost, ids: { id, people, terms } };
    const [twin, entry] = [firstWithId.get(id), entries.get(id)];
    if (twin === undefined) firstWithId.set(id, number);
    if (twin !== undefined) row.problems.push(t('row.same', { row: twin }));
    else if (entry?.terms === terms) row.entry = entry;
    else if (entry?.sent) holdBack(row, t('row.otherTerms', { day: dayOf(entry) }));
    return row;
  });

  // A spreadsheet that saves the list again may respell every date. That must not send it anew.
  const gone = [...entries.values()].filter(({ id, sent }) => sent && !firstWithId.has(id));
  const byPeople = new Map(gone.map((entry) => [entry.people, entry]));
  for (const row of rows.filter(isToSend)) {
    const earlier = byPeople.get(row.ids.people);
    if (earlier) holdBack(row, t('row.otherValues', { day: dayOf(earlier) }));
  }
  return rows;
}

const dayOf = ({ sent }: BulkEntry): string => sent?.at.slice(0, 10) ?? '';

function holdBack(row: BulkRow, problem: string): void {
  row.isSentOtherwise = true;
  row.problems.push(problem);
}

async function rehearse(
  job: WordedJob,
  standIn: RowContent,
  row: BulkRow,
  documentSize: number,
): Promise<void> {
  // A wrong address is known already, and must not hide a wrong value.
  const content = row.problems.length > 0 ? { ...standIn, values: row.values } : row;
  const { added, problem } = await rehearseRow(job, content);
  if (problem) {
    row.problems.push(...new Set([problem, ...(await problemsOfValues(job, standIn, row))]));
    return;
  }
  const { signers, copies = [] } = draftOfRow(job, content);
  row.cost = {
    invitations: signers.length + copies.length,
    bytes: Math.max(SMALLEST_FILE, encryptedSize(documentSize + added)),
  };
}

/** The plan, with a problem for each row that the sender's quotas have no room for. */
export function withinLimits(plan: BulkPlan, limits: LimitsAnswer): BulkPlan {
  const { t } = plan.job.wording;
  const pastInvitations = t('limits.invitations', { count: limits.invitations_left ?? 0 });
  const pastBytes = t('limits.bytes', { megabytes: Math.floor(limits.bytes_left / 1e6) });
  let [invitations, bytes] = [limits.invitations_left ?? Infinity, limits.bytes_left];
  const rows = plan.rows.map((row) => {
    // A row that was begun may have been counted already. Only sending it again can tell.
    if (!isToSend(row) || row.entry) return row;
    invitations -= row.cost.invitations;
    bytes -= row.cost.bytes;
    if (invitations >= 0 && bytes >= 0) return row;
    return { ...row, problems: [invitations < 0 ? pastInvitations : pastBytes] };
  });
  return { ...plan, rows };
}

/** Each message once, with the rows that have it, such as `3, 7–9`. */
export function rowsByMessage(
  rows: readonly BulkRow[],
  kind: 'problems' | 'warnings',
): { message: string; numbers: string; isSingle: boolean }[] {
  const spans = new Map<string, [first: number, last: number][]>();
  for (const { number, [kind]: messages } of rows) {
    for (const message of messages) {
      const own = spans.get(message) ?? [];
      const last = own.at(-1);
      if (last?.[1] === number - 1) last[1] = number;
      else own.push([number, number]);
      spans.set(message, own);
    }
  }
  return [...spans].map(([message, own]) => {
    const numbers = own.map(([a, b]) => (a === b ? a : `${a}–${b}`)).join(', ');
    return { message, numbers, isSingle: !/\D/.test(numbers) };
  });
}

/** One line for each message, such as `Rows 3, 7–9: "email" is empty.` */
export function byMessage(rows: readonly BulkRow[], kind: 'problems' | 'warnings'): string[] {
  return rowsByMessage(rows, kind).map(
    ({ message, numbers, isSingle }) => `${isSingle ? 'Row' : 'Rows'} ${numbers}: ${message}`,
  );
}
