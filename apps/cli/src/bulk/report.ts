// What the command says of a list, before and after it is sent.
import { byMessage, isToSend, resultOf, type BulkPlan, type BulkResult } from '@freesign/client';
import { say } from '../terminal.ts';

/** Without `--dry-run`, so many rows stand for all. */
const SHOWN_ROWS = 3;

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export function sayProblems(plan: BulkPlan): void {
  say(...plan.problems, ...byMessage(plan.rows, 'problems'));
}

export function sayWhatWillBeSent(plan: BulkPlan, showsAll: boolean): void {
  const { terms, template } = plan.job;
  const rows = plan.rows.filter(isToSend);
  const earlier = plan.rows.filter(({ entry }) => entry?.sent).length;
  say(...[...plan.notes, ...byMessage(plan.rows, 'warnings')].map((note) => `Note: ${note}`));
  if (earlier > 0) say(`Sent before, and not sent again: ${counted(earlier, 'row')}.`);
  if (rows.length === 0 || plan.problems.length > 0) return;

  const title = terms.title ?? template.title ?? 'Document to sign';
  const between = terms.order === 'any' ? ', ' : ', then ';
  say(`To send: ${counted(rows.length, 'request')} titled "${title}".`);
  say(`Signers: ${plan.signers.join(between)}.`);
  const shown = showsAll ? rows : rows.slice(0, SHOWN_ROWS);
  for (const { number, signers, values } of shown) {
    const people = signers
      .filter(({ email }) => email)
      .map(({ name, email, language }) => `${name} <${email}>${language ? ` (${language})` : ''}`);
    const filled = values.filter(([, text]) => text).map(([label, text]) => `${label}: ${text}`);
    say(`  ${number}  ${[...people, ...filled].join(' | ').replaceAll('\n', '⏎')}`);
  }
  if (shown.length < rows.length) say(`  … and ${rows.length - shown.length} more.`);
}

const OUTCOMES: Record<BulkResult['status'], string> = {
  mailed: 'Mailed',
  created: 'Links for you to deliver, since the server never gets their keys',
  not_sent: 'Not sent',
  key_lost: 'Made with a key that is lost, so cancel them',
  mail_refused: 'The mail server refused an address. Deliver the link, or add --mail-again',
  mail_unconfirmed:
    'The run broke off while this mail went out. If you got no copy of it, add --mail-again',
};

export function sayOutcome(plan: BulkPlan): void {
  for (const [status, words] of Object.entries(OUTCOMES)) {
    const rows = plan.rows.filter((row) => resultOf(plan, row).status === status);
    if (rows.length === 0) continue;
    if (status === 'mailed' || status === 'created') say(`${words}: ${rows.length}.`);
    else
      say(
        ...byMessage(
          rows.map((row) => ({ ...row, problems: [`${words}.`] })),
          'problems',
        ),
      );
  }
}
