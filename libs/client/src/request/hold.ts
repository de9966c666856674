import { hasCode } from '@freesign/crypto';
import type { HoldAnswer } from '@freesign/evidence';
import type { Api } from '../api.ts';
import type { Session } from '../session-headers.ts';

export interface HoldOptions {
  /** Someone else is signing, and we wait. `message` says who. It may be called many times. */
  onWaiting?: (message: string, refusal: Error) => void;
  signal?: AbortSignal;
}

const RENEW_EVERY = 20_000;
/** After this a hold is left to run out, so that one who walks away keeps nobody waiting. */
const LONGEST_HOLD = 180_000;

const askForHold = (api: Api, session: Session): Promise<HoldAnswer> =>
  api.call('POST', `/api/envelopes/${session.envelopeId}/hold`, { as: [session, 'hold'] });

/** Waits until nobody else is signing. A turn takes a second or two, so it asks often at first. */
export async function takeHold(
  api: Api,
  session: Session,
  { onWaiting, signal }: HoldOptions,
): Promise<HoldAnswer> {
  for (let wait = 300; ; wait = Math.min(wait * 1.5, 2000)) {
    signal?.throwIfAborted();
    try {
      return await askForHold(api, session);
    } catch (error) {
      if (!hasCode(error, 'turn_held')) throw error;
      onWaiting?.(error.message, error);
    }
    await new Promise((waited) => setTimeout(waited, wait * (0.5 + Math.random())));
  }
}

/** Renews the hold during long work. If it is lost all the same, the next step is refused. */
export async function whileHolding<Result>(
  api: Api,
  session: Session,
  work: () => Promise<Result>,
): Promise<Result> {
  const until = Date.now() + LONGEST_HOLD;
  const renewal = setInterval(() => {
    if (Date.now() < until) askForHold(api, session).catch(() => undefined);
  }, RENEW_EVERY);
  try {
    return await work();
  } finally {
    clearInterval(renewal);
  }
}
