// What the clock makes due in a request with terms: reminders, and the end of its files.
import { secondsAfter } from '../decider.ts';
import type { DoChores } from './commands.ts';
import type { RequestEvent } from './events.ts';
import { everyParty } from './outbox.ts';
import { requestStatus, type SigningRequest } from './state.ts';

const KEPT_DAYS = 30;
const WARNING_DAYS = 7;
/** A warning that comes late, because the server was off, must still leave time to act. */
const SHORTEST_NOTICE_DAYS = 1;

type Chore = { at: string; type: 'request.reminded' | 'files.expiring' | 'files.deleted' };

const daysAfter = (time: string, days: number): string => secondsAfter(time, days * 86_400);

/** When a carried request's files go. Nothing while it is open, or once they have gone. */
export function filesKeptUntil({ carriage, endedAt }: SigningRequest): string | undefined {
  if (!carriage || carriage.deletedAt || !endedAt) return undefined;
  const planned = daysAfter(endedAt, KEPT_DAYS);
  const afterNotice = carriage.warnedAt && daysAfter(carriage.warnedAt, SHORTEST_NOTICE_DAYS);
  return afterNotice && afterNotice > planned ? afterNotice : planned;
}

/** The parties, as a mail's `to`, whom a deletion would leave without the finished file. */
export function withoutResult(request: SigningRequest): number[] {
  if (request.status !== 'completed') return [];
  return everyParty(request).filter((who) => !request.carriage?.fetched[who]);
}

function nextChore(request: SigningRequest): Chore | undefined {
  const { status, terms, calledAt, carriage } = request;
  if (status === 'pending') {
    if (!terms?.remindEveryDays || !calledAt) return undefined;
    return { at: daysAfter(calledAt, terms.remindEveryDays), type: 'request.reminded' };
  }
  const keptUntil = filesKeptUntil(request);
  if (!keptUntil) return undefined;
  const needsWarning = !carriage?.warnedAt && withoutResult(request).length > 0;
  if (needsWarning) return { at: daysAfter(keptUntil, -WARNING_DAYS), type: 'files.expiring' };
  return { at: keptUntil, type: 'files.deleted' };
}

/** When a job should next look at this request. Deleted files are due until they are purged. */
export function nextChoreAt(request: SigningRequest): string | undefined {
  const { deletedAt, isPurged } = request.carriage ?? {};
  if (deletedAt && !isPurged) return deletedAt;
  return request.erasure ? request.erasure.proof?.until : nextChore(request)?.at;
}

/** The chore that is due, if one is. */
export function doChores(request: SigningRequest, { now }: DoChores): RequestEvent[] {
  const chore = nextChore(request);
  // Nobody is reminded of a request whose time is up, though no event says so yet.
  if (!chore || now < chore.at || requestStatus(request, now) !== request.status) return [];
  return [{ type: chore.type, at: now, data: {} }];
}
