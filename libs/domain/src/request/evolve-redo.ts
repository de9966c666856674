// A turn that is done again, and the way back to the completed request.
import { secondsAfter, type OfType } from '../decider.ts';
import { unreadable } from '../unreadable-event.ts';
import type { RequestEvent } from './events.ts';
import { withCarriage } from './evolve-carriage.ts';
import { recipientOf, waitingRecipient } from './evolve-recipient.ts';
import { withMail } from './outbox.ts';
import { positionsOf, signersFrom, type Recipient, type SigningRequest } from './state.ts';

const hashesOf = (recipients: readonly Recipient[]): string[] =>
  recipients.flatMap(({ signed }) => signed?.finalSha256 ?? []);

/** Each later signature was given over the one that is withdrawn, so it goes too. */
export function turnReset(
  request: SigningRequest,
  event: OfType<RequestEvent, 'turn.reset'>,
): SigningRequest {
  const { position } = recipientOf(request, event);
  const undone: Recipient[] =
    request.terms?.order === 'any'
      ? signersFrom(request, position)
      : request.recipients.filter((each) => each.position >= position);
  const laterSigners = undone.filter((each) => each.signed && each.position !== position);
  const waiting = request.status === 'pending' ? [waitingRecipient(request, event)] : [];
  const isDisputeSettled = undone.some((each) => each.position === request.dispute?.position);

  let told: SigningRequest = request.terms ? request : { ...request, outbox: [] };
  told = withMail(told, 'withdrawn', positionsOf(waiting));
  told = withMail(told, 'undone', positionsOf(laterSigners));
  return {
    ...withCarriage(told, { hold: undefined, fetched: {}, warnedAt: undefined }),
    status: 'pending',
    expiresAt: secondsAfter(event.at, request.lifeSeconds),
    supersededHashes: [...request.supersededHashes, ...hashesOf(undone)],
    dispute: isDisputeSettled ? undefined : request.dispute,
    recipients: request.recipients.map((each) =>
      undone.includes(each) ? withoutTurn(each) : each,
    ),
  };
}

function withoutTurn(recipient: Recipient): Recipient {
  const hasSignedBefore = recipient.hasSignedBefore || recipient.signed !== undefined;
  return { ...recipient, signed: undefined, turnId: undefined, hasSignedBefore };
}

/** Remembers how a completed request stood. */
export function reopened(request: SigningRequest): SigningRequest {
  const { recipients, dispute } = request;
  return { ...request, beforeRedo: { recipients, dispute } };
}

/** Brings back the signatures, addresses and links. What was signed meanwhile is superseded. */
export function restored(
  request: SigningRequest,
  event: OfType<RequestEvent, 'request.restored'>,
): SigningRequest {
  const { recipients, dispute } = request.beforeRedo ?? unreadable(event, 'follows no redo');
  const counting = hashesOf(recipients);
  const all = [...request.supersededHashes, ...hashesOf(request.recipients)];
  return {
    ...request,
    status: 'completed',
    recipients,
    dispute,
    supersededHashes: all.filter((hash) => !counting.includes(hash)),
    outbox: [],
    beforeRedo: undefined,
    endedAt: undefined,
  };
}
