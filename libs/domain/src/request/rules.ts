// Whose turn it is, and who may act. Handlers ask here too, before a step that has a side effect.
import { refuse } from '../decider.ts';
import { Erased } from '../erasure.ts';
import {
  awaitedRecipients,
  nextRecipient,
  requestStatus,
  type Carriage,
  type Recipient,
  type SigningRequest,
} from './state.ts';

/** Refuses a request that has ended. Returns the recipient whose turn it is. */
export function mustBePending(request: SigningRequest, now: string): Recipient {
  const status = requestStatus(request, now);
  if (status !== 'pending')
    refuse('request_closed', `This request is ${status}.`, { reason: status });
  // A table that has read the last signature, but not yet the completion, has nobody next.
  return (
    nextRecipient(request) ??
    refuse('request_closed', 'This request is completed.', { reason: 'completed' })
  );
}

/** Refuses a link that a corrected address has replaced. */
export function recipientByLink({ recipients }: SigningRequest, linkId: string): Recipient {
  return recipients.find((each) => each.linkId === linkId) ?? refuseReplacedLink();
}

/** For the link, or an envelope, of an address that the sender has corrected. */
export function refuseReplacedLink(): never {
  refuse(
    'invitation_replaced',
    'The sender has replaced this invitation with one to another address.',
  );
}

/** Refuses a position that the request does not have. */
export function recipientAt({ recipients }: SigningRequest, position: number): Recipient {
  const recipient = recipients[position - 1];
  return recipient ?? refuse('recipient_not_found', 'This request has no such recipient.');
}

/** Refuses unless this recipient may sign or decline now. */
export function mustBeTurnOf(request: SigningRequest, recipient: Recipient, now: string): void {
  if (recipient.signed) refuse('already_signed', 'You have signed this already.');
  mustBePending(request, now);
  if (!awaitedRecipients(request).includes(recipient)) {
    refuse(
      'not_your_turn',
      'Someone else signs before you. You will get a mail when it is your turn.',
    );
  }
}

/** The recipient whose signature an envelope of this turn would be. */
export function holderOfTurn(
  request: SigningRequest,
  turnId: string,
  now: string,
): Recipient | undefined {
  if (requestStatus(request, now) !== 'pending') return undefined;
  return awaitedRecipients(request).find((each) => each.turnId === turnId);
}

/** Refuses unless an envelope of this turn could still count. Returns whose turn it is. */
export function mustBeOpenTurn(request: SigningRequest, turnId: string, now: string): Recipient {
  const isDone = request.recipients.some((each) => each.signed && each.turnId === turnId);
  if (isDone && request.carriage) refuse('already_signed', 'You have signed this already.');
  mustBePending(request, now);
  return (
    holderOfTurn(request, turnId, now) ??
    refuse(
      'not_your_turn',
      'This turn was withdrawn, or is done already. Open the newest invitation.',
      { reason: 'withdrawn' },
    )
  );
}

/** Refuses a request whose file is passed by hand. */
export function carriageOf({ carriage }: SigningRequest): Carriage {
  return (
    carriage ??
    refuse('request_not_carried', "This request's file is passed by hand. The server has no copy.")
  );
}

/** Refuses a request whose files were deleted. */
export function mustHaveFiles({ carriage }: SigningRequest): void {
  if (!carriage?.deletedAt) return;
  refuse(
    'files_deleted',
    "This request's files were deleted. Ask the sender or a signer for a copy.",
  );
}

/** A confirmed request is final. */
export function mustNotBeConfirmed({ confirmation }: SigningRequest): void {
  if (!confirmation) return;
  refuse(
    'request_confirmed',
    'The finished file was confirmed, so this request is final. Send a new one to change anything.',
  );
}

/** Nobody can be asked anything more once a party is gone. */
export function mustNotBeErased({ erasure }: SigningRequest): void {
  if (erasure) throw new Erased(erasure.at, 'The data of a party to this request');
}

/** Refuses a party who was erased. `who` is as a mail's `to`. */
export function mustStillExist({ erasure }: SigningRequest, who: number): void {
  const at = erasure?.parties[who];
  if (at) throw new Erased(at, "This person's part in the request");
}

/** The recipient whose turn a finalized envelope completes, unless it can no longer count. */
export function countsFor(
  request: SigningRequest,
  final: { turnId: string; envelopeId: string; finalSha256: string; finalizedAt: string },
): Recipient | undefined {
  const holder = holderOfTurn(request, final.turnId, final.finalizedAt);
  if (!request.carriage) return holder;
  // Whatever changes the version ends the hold, so a part that is still there fits the newest.
  const { hold } = request.carriage;
  const hasPart =
    hold?.envelopeId === final.envelopeId && hold.part?.finalSha256 === final.finalSha256;
  return hasPart ? holder : undefined;
}
