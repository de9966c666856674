import { access, constants, writeFile } from 'node:fs/promises';
import { basename, dirname, extname } from 'node:path';
import {
  checkBulk,
  csvLine,
  documentNameOf,
  isToSend,
  linksFile,
  mustBeCarriable,
  OutgoingFile,
  readCsv,
  resultCells,
  resultHeadings,
  sendBulk,
  withinLimits,
  type Api,
  type BulkPlan,
  type BulkResult,
} from '@freesign/client';
import { FreeSignError, messageOf } from '@freesign/crypto';
import { normalizeEmail } from '@freesign/domain';
import type { ConsentAnswer, LimitsAnswer } from '@freesign/evidence';
import { readLanguages } from '../carried/languages.ts';
import { apiKey } from '../api-key.ts';
import { mustNameSender, senderCredential } from '../carried/log-in.ts';
import { openToSend, termsOf, unchangingSource, type RequestFlags } from '../carried/request.ts';
import { connect } from '../connect.ts';
import { fileError, openInput, readInput } from '../files.ts';
import { freePath, stemOf } from '../output-file.ts';
import { print, progress, Questions, say } from '../terminal.ts';
import { warnOfUndrawable } from '../undrawable.ts';
import { ProgressFile } from './progress-file.ts';
import { counted, sayOutcome, sayProblems, sayWhatWillBeSent } from './report.ts';

/** The flags of `freesign request --csv`. commands/request.ts says what each means. */
export interface BulkFlags extends RequestFlags {
  csv: string;
  dryRun?: boolean;
  yes?: boolean;
  skipProblems?: boolean;
  ignoreColumn?: string[];
  mailAgain?: boolean;
  progress?: string;
  out?: string;
}

const withoutEnding = (path: string): string => path.slice(0, path.length - extname(path).length);

/** One list may get several documents, so the name has both. */
const progressPathOf = (csv: string, pdf: string): string =>
  `${withoutEnding(csv)}.${stemOf(basename(pdf))}.progress`;

const limitsOf = (api: Api, bearer: string): Promise<LimitsAnswer> =>
  api.call('GET', '/api/senders/limits', { bearer });

/** Makes one request for each row of a CSV. Every row is checked before the code is mailed. */
export async function requestBulk(path: string, flags: BulkFlags): Promise<void> {
  const { api, impatient } = connect(flags.server, readLanguages(flags.language).own);
  mustNameSender(flags.email);
  const table = await readCsv(await readInput(flags.csv));
  if (flags.out) await mustBeWritable(flags.out);
  const input = await openInput(path);
  const journal = await ProgressFile.open(flags.progress ?? progressPathOf(flags.csv, path));
  const questions = new Questions();
  try {
    const given = await unchangingSource(input, path);
    const consent = await impatient.call<ConsentAnswer>('GET', '/api/consent');
    mustBeCarriable(consent, given.size);
    const { template, document, source } = await openToSend(given, flags.password);
    const file = new OutgoingFile(source);
    const password = await file.passwordToShare(flags.password);
    const mail = flags.mailVia
      ? await (await import('../carried/mail-link.ts')).openMailer(flags.mailVia)
      : undefined;

    const key = apiKey();
    const keysLimits = key ? await limitsOf(api, key) : undefined;
    const senderEmail = keysLimits?.email ?? normalizeEmail(flags.email ?? '');
    const terms = { ...termsOf(template, flags, api.now()), senderEmail };
    const { title = template.title, language } = terms;
    await warnOfUndrawable(document, { title, roles: template.roles, language });
    const job = { server: api.origin, template, document, terms, table, journal };
    const checked = await checkBulk(
      { ...job, ignoredColumns: flags.ignoreColumn },
      { onProgress: progress('Checking') },
    );
    let plan = keysLimits ? withinLimits(checked, keysLimits) : checked;
    sayWhatWillBeSent(plan, Boolean(flags.dryRun));
    mustBeSendable(plan, flags, journal.path);
    if (flags.dryRun) return say('Nothing was sent.');

    const bearer = await senderCredential(api, flags.email, consent, questions);
    if (!keysLimits) {
      plan = withinLimits(checked, await limitsOf(api, bearer));
      const isCut = plan.rows.some((row, i) => row !== checked.rows[i]);
      if (isCut) mustBeSendable(plan, flags, journal.path);
    } else if (!flags.yes && plan.rows.some(isToSend)) await mustBeWanted(questions);

    const outgoing = { file, name: documentNameOf(basename(path)), password };
    const onWait = (seconds: number): void => say(`The server asks for a pause of ${seconds} s.`);
    const options = { mail, mailsAgain: flags.mailAgain, onWait };
    await report(plan, sendBulk(api, bearer, plan, outgoing, options), flags, journal.path);
  } finally {
    questions.close();
    await journal.close();
    await input.close();
  }
}

function mustBeWritable(path: string): Promise<void> {
  return access(dirname(path), constants.W_OK).catch((cause: unknown) =>
    Promise.reject(fileError('written', path, cause)),
  );
}

function mustBeSendable(plan: BulkPlan, flags: BulkFlags, progressPath: string): void {
  sayProblems(plan);
  const wrong = plan.rows.filter(({ problems }) => problems.length > 0);
  const refuse = (wayOn: string): never => {
    throw new FreeSignError('invalid_list', `Nothing was sent. ${wayOn}`);
  };
  if (plan.problems.length > 0) {
    const hasUnknown = plan.columns.unknown.length > 0;
    refuse(`Correct ${flags.csv}${hasUnknown ? ', or use --ignore-column HEADING' : ''}.`);
  }
  if (wrong.length === 0 || flags.skipProblems) return;
  if (wrong.some(({ isSentOtherwise }) => isSentOtherwise))
    say(`To forget the earlier run, move ${progressPath} away.`);
  refuse(`See to the ${counted(wrong.length, 'row')} above, or add --skip-problems for the rest.`);
}

/** Without a key, entering the code is the answer. A script is not asked. */
async function mustBeWanted(questions: Questions): Promise<void> {
  if (!process.stdin.isTTY || /^y(es)?$/i.test((await questions.ask('Send? [y/N]')) ?? '')) return;
  throw new FreeSignError('not_confirmed', 'Nothing was sent.');
}

/** Prints each row as it is done, so that a reader has its link even if the run is killed. */
async function report(
  plan: BulkPlan,
  results: AsyncIterable<BulkResult>,
  { json, out, skipProblems }: BulkFlags,
  progressPath: string,
): Promise<void> {
  const printsCsv = !json && !out;
  const isOnScreen = process.stdout.isTTY && (json || printsCsv);
  const onProgress = isOnScreen ? undefined : progress('Sending');
  let done = 0;
  if (printsCsv) print(csvLine(resultHeadings(plan)));
  try {
    for await (const result of results) {
      const { requestId: request_id, link, number, status } = result;
      const line = { request_id, link, row: skipProblems ? number : undefined };
      if (printsCsv) print(csvLine(resultCells(result)));
      else if (json && link) print(JSON.stringify(line));
      if (status === 'mail_refused') process.exitCode = 1;
      onProgress?.(++done, plan.rows.length);
    }
  } catch (cause) {
    const wayOn = 'Run the same command again to continue. Nothing is sent twice.';
    throw new FreeSignError('run_stopped', `${messageOf(cause)}\n${wayOn}`, { cause });
  } finally {
    sayOutcome(plan);
    if (plan.rows.some(({ entry }) => entry?.sent)) {
      say(`${progressPath} records this run. Like the links, it opens the documents.`);
      if (out) await saveLinks(plan, out);
    }
  }
}

/** A file that is there may hold the only copy of other links, so it is never replaced. */
async function saveLinks(plan: BulkPlan, wanted: string): Promise<void> {
  const path = freePath(withoutEnding(wanted), extname(wanted));
  await writeFile(path, linksFile(plan), { flag: 'wx', mode: 0o600 }).catch((cause: unknown) =>
    Promise.reject(fileError('written', path, cause)),
  );
  say(`Saved: ${path}`);
}
