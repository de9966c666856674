import { hasCode, randomBytes, toHex } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import { isCarried } from '@freesign/evidence';
import { ApiError } from '../api-error.ts';
import type { Api } from '../api.ts';
import { formatLink } from '../request/link.ts';
import {
  newRequestIdentity,
  prepareToSend,
  sendRequest,
  type Outgoing,
  type SentRequest,
} from '../request/send-request.ts';
import { SentRequests } from '../request/sent-requests.ts';
import type { BulkPlan, BulkRow } from './check-bulk.ts';
import { readJournal, type BulkEntry } from './journal.ts';
import { resultOf, type BulkResult } from './results.ts';
import { draftOfRow } from './rows.ts';

export interface BulkOptions {
  /**
   * Delivers a link. It fails with `mail_failed` where nothing went out, and with `mail_refused`
   * where some address was refused. After any other failure the mail may have gone out.
   */
  mail?: (sent: SentRequest) => Promise<void>;
  /** Mails again where a mail was refused, or may have gone out. */
  mailsAgain?: boolean;
  /** Hears of each pause that the server asks for. */
  onWait?: (seconds: number) => void;
  /** Ends the run after the row that is being sent. */
  signal?: AbortSignal;
}

interface Run extends BulkOptions {
  api: Api;
  bearer: string;
  plan: BulkPlan;
  outgoing: Outgoing;
}

/** A limit that frees up within so many seconds is waited for. A daily one ends the run. */
const LONGEST_WAIT = 90;

/**
 * Sends each row that has no problem and is not sent yet, one at a time, and yields every row's
 * result. After a failure it sends no more, yields the remaining rows as they are, and then throws.
 * A new plan from the same journal continues, and sends nothing twice.
 */
export async function* sendBulk(
  api: Api,
  bearer: string,
  plan: BulkPlan,
  outgoing: Outgoing,
  options: BulkOptions = {},
): AsyncGenerator<BulkResult> {
  if (plan.problems.length > 0) refuse('invalid_list', plan.problems.join(' '));
  const run = { ...options, api, bearer, plan, outgoing };
  await catchUp(plan);
  let failure: { cause: unknown } | undefined;
  for (const row of plan.rows) {
    if (!failure && !options.signal?.aborted && row.problems.length === 0) {
      try {
        const sent = row.entry?.sent ? undefined : await patiently(run, () => send(run, row));
        await mailOnce(run, row, sent);
      } catch (cause) {
        failure = { cause };
      }
    }
    yield resultOf(plan, row);
  }
  if (failure) throw failure.cause;
}

/** Another tab may have sent some rows since this plan was made. */
async function catchUp({ job, rows }: BulkPlan): Promise<void> {
  const entries = await readJournal(job.journal);
  for (const row of rows.filter(({ problems }) => problems.length === 0)) {
    const entry = entries.get(row.ids.id);
    if (entry?.sent || entry?.terms === row.ids.terms) row.entry = entry;
  }
}

async function keep({ plan }: Run, row: BulkRow, entry: BulkEntry): Promise<void> {
  await plan.job.journal.save(entry);
  row.entry = entry;
}

async function patiently<Result>(
  run: Run,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  while (!run.signal?.aborted) {
    try {
      return await work();
    } catch (error) {
      const seconds = error instanceof ApiError ? Number(error.answer.retry_after_seconds) : NaN;
      if (!hasCode(error, 'rate_limited') || !(seconds <= LONGEST_WAIT)) throw error;
      run.onWait?.(seconds);
      for (let left = Math.max(1, seconds); left > 0 && !run.signal?.aborted; left--)
        await new Promise((waited) => setTimeout(waited, 1000));
    }
  }
  return undefined;
}

/** Both keys are durable before anything leaves, so a repeat finds the request that this made. */
async function send(run: Run, row: BulkRow): Promise<SentRequest | undefined> {
  const { api, bearer, outgoing, plan } = run;
  const idempotencyKey = row.entry?.idempotencyKey ?? toHex(randomBytes(16));
  const identity = row.entry?.identity ?? (await newRequestIdentity());
  const entry: BulkEntry = { version: 1, ...row.ids, idempotencyKey, identity };
  await keep(run, row, entry);
  const prepared = await prepareToSend(plan.job.document, draftOfRow(plan.job, row), { identity });
  try {
    const sent = await sendRequest(api, bearer, prepared, outgoing, { idempotencyKey });
    const { request_id: requestId, link_token: linkToken, created_at: at } = sent.request;
    await keep(run, row, { ...entry, sent: { requestId, linkToken, at } });
    return sent;
  } catch (error) {
    if (!(error instanceof ApiError) || error.code !== 'idempotency_key_reused') throw error;
    // The request was made with a key that this device could not store.
    const requestId = String(error.answer.request_id);
    const sent = { requestId, linkToken: '', at: api.now().toISOString() };
    await keep(run, row, { ...entry, identity: undefined, sent });
    return undefined;
  }
}

/** SMTP cannot be asked whether a mail arrived, so one that may have is not sent again unasked. */
async function mailOnce(run: Run, row: BulkRow, justSent?: SentRequest): Promise<void> {
  const { entry } = row;
  if (!run.mail || !entry || entry.mail === 'accepted' || (entry.mail && !run.mailsAgain)) return;
  const sent = justSent ?? (await stillOpen(run, entry));
  if (!sent) return;
  await keep(run, row, { ...entry, mail: 'begun' });
  try {
    await run.mail(sent);
  } catch (error) {
    if (hasCode(error, 'mail_refused')) return keep(run, row, { ...entry, mail: 'refused' });
    if (hasCode(error, 'mail_failed')) await keep(run, row, entry);
    throw error;
  }
  await keep(run, row, { ...entry, mail: 'accepted' });
}

/** An earlier run's request as it is now: it may have been cancelled, or have a new link. */
async function stillOpen(
  { api, bearer }: Run,
  { sent, identity }: BulkEntry,
): Promise<SentRequest | undefined> {
  if (!sent || !identity) return undefined;
  const request = await new SentRequests(api, bearer).get(sent.requestId);
  if (!isCarried(request) || request.status !== 'pending') return undefined;
  const link = formatLink({ server: api.origin, token: request.link_token, identity });
  return { request, link, identity };
}
