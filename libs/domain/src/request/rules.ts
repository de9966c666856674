// Whose turn it is, and who may act. Handlers ask here too, before a step that has a side effect.
import { refuse } from '../decider.ts';
import { nextRecipient, requestStatus, type Recipient, type SigningRequest } from './state.ts';

/** Refuses a request that has ended. Returns the recipient whose turn it is. */
export function mustBePending(request: SigningRequest, now: string): Recipient {
  const status = requestStatus(request, now);
  if (status !== 'pending') refuse('request_closed', `This request is ${status}.`);
  // A table that has read the last signature, but not yet the completion, has nobody next.
  return nextRecipient(request) ?? refuse('request_closed', 'This request is completed.');
}

/** Refuses a link that a corrected address has replaced. */
export function recipientByLink({ recipients }: SigningRequest, linkId: string): Recipient {
  const recipient = recipients.find((each) => each.linkId === linkId);
  if (recipient) return recipient;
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
  if (mustBePending(request, now) !== recipient) {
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
  const next = nextRecipient(request);
  return next?.turnId === turnId ? next : undefined;
}
