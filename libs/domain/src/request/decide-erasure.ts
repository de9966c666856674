// What becomes of a request when one of its parties is erased.
import type { EraseParties, RecordProofErased } from './commands.ts';
import type { RequestEvent } from './events.ts';
import { everyParty, SENDER } from './outbox.ts';
import { positionsOf, requestStatus, type SigningRequest } from './state.ts';

/** Whether there is a receipt, and someone besides `who` who could still fetch it. */
export function hasProofToKeep(request: SigningRequest, who: number[]): boolean {
  const { completions, recipients, erasure } = request;
  if (completions.length === 0 || erasure?.proofErasedAt) return false;
  return [SENDER, ...positionsOf(recipients)].some(
    (each) => !who.includes(each) && !erasure?.parties[each],
  );
}

/** A repeat adds nothing, except that it can cut the wait short. */
export function eraseParties(request: SigningRequest, command: EraseParties): RequestEvent[] {
  const { keepProof, now: at } = command;
  const { erasure, carriage, completions } = request;
  const who = command.who.filter((each) => !erasure?.parties[each]);
  const isKept = keepProof !== undefined && hasProofToKeep(request, who);
  const events = ending(request, at);
  if (who.length > 0 || !erasure) {
    events.push({ type: 'parties.erased', at, data: { who } });
    if (isKept) {
      // A second erasure does not lengthen the first person's wait.
      const until = erasure?.proof?.until ?? keepProof.until;
      events.push({ type: 'proof.kept', at, data: { until }, encrypted: keepProof.encrypted });
    }
  }
  if (!isKept && completions.length > 0 && !erasure?.proofErasedAt) {
    events.push({ type: 'proof.erased', at, data: {} });
  }
  if (carriage && !carriage.deletedAt) events.push({ type: 'files.deleted', at, data: {} });
  return events;
}

function ending(request: SigningRequest, at: string): RequestEvent[] {
  // As when the sender cancels a redo: the file that everyone had signed still exists.
  if (request.beforeRedo) return [{ type: 'request.restored', at, data: {} }];
  if (request.status !== 'pending') return [];
  const isOverdue = requestStatus(request, at) === 'expired';
  return [{ type: isOverdue ? 'request.expired' : 'request.cancelled', at, data: {} }];
}

export function recordProofErased(
  { erasure }: SigningRequest,
  { now }: RecordProofErased,
): RequestEvent[] {
  return erasure?.proof ? [{ type: 'proof.erased', at: now, data: {} }] : [];
}

/**
 * The only mail of such a request. It goes out at the first erasure, unless the request had ended
 * without a result, and again if the time that it promised is cut short.
 */
export function mailsOfErasure(before: SigningRequest, after: SigningRequest): RequestEvent[] {
  const { erasure } = after;
  if (!erasure) return [];
  const promised = before.erasure?.proof?.until;
  const { proofErasedAt } = erasure;
  const isCutShort =
    promised !== undefined && proofErasedAt !== undefined && proofErasedAt < promised;
  const isNews = !before.erasure && (before.status === 'pending' || after.completions.length > 0);
  const waiting = after.outbox.map(({ to }) => to);
  const to = everyParty(after).filter((each) => !erasure.parties[each] && !waiting.includes(each));
  if (!(isNews || isCutShort) || to.length === 0) return [];
  return [{ type: 'mail.due', at: proofErasedAt ?? erasure.at, data: { kind: 'erased', to } }];
}
