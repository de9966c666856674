// The server cannot read the file, so a final hash is only the last signer's claim until another
// party's device has verified it.
import { refuse } from '../decider.ts';
import type { Confirm, DisputeTurn } from './commands.ts';
import type { RequestEvent } from './events.ts';
import { SENDER } from './outbox.ts';
import { mustBePending, mustNotBeConfirmed, mustNotBeErased, recipientAt } from './rules.ts';
import {
  newestHash,
  positionsOf,
  signersFrom,
  signersInOrder,
  type SigningRequest,
} from './state.ts';

/** Opening a finished file confirms it, so a word that adds nothing is no error. */
export function confirm(
  request: SigningRequest,
  { by, finalSha256, now }: Confirm,
): RequestEvent[] {
  if (request.status !== 'completed') {
    refuse('request_not_completed', 'Only a request that everyone has signed can be confirmed.');
  }
  if (finalSha256 !== newestHash(request)) {
    refuse(
      'wrong_revision',
      'This is not the file that the last signer finalized. Get that one, or dispute their turn.',
      { reason: 'not_final' },
    );
  }
  const isOwnClaim = signersInOrder(request).at(-1)?.position === by;
  // Or a second signer could make a wrong file final before the sender has it done again.
  const isOverruling = request.dispute !== undefined && ![SENDER, request.dispute.by].includes(by);
  if (request.confirmation || isOwnClaim || isOverruling) return [];
  return [{ type: 'request.confirmed', at: now, data: { by, final_pdf_sha256: finalSha256 } }];
}

/** One dispute stands at a time: that of the earliest turn, whose redo settles the later ones. */
export function dispute(request: SigningRequest, command: DisputeTurn): RequestEvent[] {
  const { position, by, now, encrypted } = command;
  mustNotBeErased(request);
  mustNotBeConfirmed(request);
  if (request.status !== 'completed') mustBePending(request, now);
  if (!recipientAt(request, position).signed) {
    refuse('turn_not_done', 'This recipient has not signed yet.');
  }
  const covered = request.dispute ? signersFrom(request, request.dispute.position) : [];
  if (positionsOf(covered).includes(position)) return [];
  return [{ type: 'turn.disputed', at: now, data: { position, by }, encrypted }];
}
