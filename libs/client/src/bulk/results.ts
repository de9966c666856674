import { formatLink } from '../request/link.ts';
import type { Person } from '../request/request-draft.ts';
import type { BulkPlan, BulkRow } from './check-bulk.ts';
import { headingFor } from './columns.ts';

/** What has become of one row. */
export interface BulkResult {
  number: number;
  signers: Person[];
  /** `created` is a request whose link is still to be delivered. */
  status: 'not_sent' | 'created' | 'mailed' | 'mail_unconfirmed' | 'mail_refused' | 'key_lost';
  requestId?: string;
  link?: string;
  problems: string[];
}

const MAIL_STATUS = {
  begun: 'mail_unconfirmed',
  accepted: 'mailed',
  refused: 'mail_refused',
} as const;

export function resultOf({ job }: BulkPlan, row: BulkRow): BulkResult {
  const { number, signers, problems, entry } = row;
  const about = { number, signers, problems };
  if (!entry?.sent) return { ...about, status: 'not_sent' };
  const { identity, mail } = entry;
  const { requestId, linkToken: token } = entry.sent;
  if (!identity) return { ...about, status: 'key_lost', requestId };
  const link = formatLink({ server: job.server, token, identity });
  return { ...about, status: mail ? MAIL_STATUS[mail] : 'created', requestId, link };
}

/**
 * Where a formula could begin: at the start, or after what another locale takes for a delimiter.
 */
const FORMULA_START = /(^|[,;])(?=[\s"]*[=+\-@＝＋－＠])/g;

/** One line of a CSV, without its end, in which no spreadsheet finds a formula. */
export function csvLine(cells: readonly string[], delimiter = ','): string {
  const written = cells.map((cell) => {
    const text = cell.replace(/\p{Cc}+/gu, ' ').replace(FORMULA_START, "$1'");
    return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return written.join(delimiter);
}

export function resultHeadings({ columns: { signers } }: BulkPlan): string[] {
  const roles = signers.length > 1 ? signers.map(({ role }) => role) : [undefined];
  const people = roles.flatMap((role) => [headingFor(role, 'name'), headingFor(role, 'email')]);
  return ['row', ...people, 'link', 'request_id', 'status', 'problem'];
}

export function resultCells(result: BulkResult): string[] {
  const { number, signers, link = '', requestId = '', status, problems } = result;
  const people = signers.flatMap(({ name, email }) => [name, email]);
  return [String(number), ...people, link, requestId, status, problems.join(' ')];
}

/** A CSV's text. Excel needs the byte-order mark to read it as UTF-8. */
export function csvFile(lines: readonly string[][], delimiter = ','): string {
  return `\ufeff${lines.map((cells) => `${csvLine(cells, delimiter)}\r\n`).join('')}`;
}

/** Every row's link as a CSV, with semicolons for the spreadsheet that wrote the list with them. */
export function linksFile(plan: BulkPlan): string {
  const lines = plan.rows.map((row) => resultCells(resultOf(plan, row)));
  return csvFile([resultHeadings(plan), ...lines], plan.job.table.delimiter === ';' ? ';' : ',');
}
