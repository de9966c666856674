// How far a request has come, in the words that its sender reads.
import { isCarried, type RequestAnswer } from '@freesign/evidence';

export type Recipient = RequestAnswer['recipients'][number];

export interface Standing {
  badge: string;
  tone: 'ok' | 'warn' | 'fail' | 'info';
  /** What happens next, or what the sender can do. */
  next: string;
}

export const timeOf = (iso: string): string =>
  new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const dayOf = (iso: string): string =>
  new Date(iso).toLocaleDateString(undefined, { dateStyle: 'medium' });

export const namesOf = (people: readonly { name: string }[]): string =>
  new Intl.ListFormat('en-GB').format(people.map(({ name }) => name));

export const maySign = (request: RequestAnswer, recipient: Recipient): boolean =>
  request.status === 'pending' &&
  (recipient.may_sign ?? recipient.position === request.next_position);

export const isSender = ({ sender }: RequestAnswer, { email }: Recipient): boolean =>
  email === sender.email;

export const ownTurnIn = (request: RequestAnswer): Recipient | undefined =>
  request.recipients.find((each) => isSender(request, each) && maySign(request, each));

/** Whether someone has yet to sign, and nobody but the sender has opened the link. */
export const isUndelivered = (request: RequestAnswer): boolean =>
  isCarried(request) &&
  request.status === 'pending' &&
  request.opened_at === null &&
  request.recipients.some((each) => each.status !== 'signed' && !isSender(request, each));

function nextOfPending(request: RequestAnswer): string {
  const due = request.recipients.filter((each) => maySign(request, each));
  if (ownTurnIn(request)) return 'It is your turn to sign.';
  if (isUndelivered(request)) {
    const wasReplaced = request.recipients.some(
      (each) => each.opened_at && !isSender(request, each),
    );
    return `Nobody has opened the ${wasReplaced ? 'new link' : 'link'} yet. Have you sent it?`;
  }
  if (isCarried(request)) return `Waiting for ${namesOf(due)} to sign.`;
  const last = request.recipients.findLast(({ status }) => status === 'signed');
  return last && !isSender(request, last)
    ? `${last.name} passes the PDF to ${namesOf(due)}, who signs next.`
    : `Send the PDF to ${namesOf(due)} yourself. Our invitation holds only a link.`;
}

function nextOfCompleted(request: RequestAnswer): string {
  const last = request.vouched_by?.[0]?.name ?? 'the last signer';
  if (!isCarried(request)) return `Everyone has signed. The finished PDF is with ${last}.`;
  if (request.confirmed)
    return `Everyone has signed. The file is vouched for by ${namesOf(request.vouched_by)}.`;
  const check = request.files_deleted_at ? '' : ' Downloading checks it on this device.';
  return `Everyone has signed. So far only ${last} vouches for the file.${check}`;
}

/** Without names, since one of them may be gone. */
function standingAfterErasure({ status, dispute }: RequestAnswer): Standing {
  if (status !== 'completed') {
    return { badge: 'Ended', tone: 'info', next: 'It ended before everyone had signed.' };
  }
  if (!dispute) return { badge: 'Completed', tone: 'ok', next: 'Everyone has signed.' };
  const next = `Everyone has signed, but a party found the file wrong: “${dispute.reason}”`;
  return { badge: 'Disputed', tone: 'fail', next };
}

export function standingOf(request: RequestAnswer): Standing {
  if (request.erased_at) return standingAfterErasure(request);
  const { status, recipients, dispute } = request;
  if (dispute && (status === 'pending' || status === 'completed')) {
    const who = dispute.by.position === null ? 'You' : dispute.by.name;
    const whose = recipients[dispute.position - 1]?.name ?? 'a signer';
    const next =
      `${who} could not use the file from the turn of ${whose} on: “${dispute.reason}” ` +
      'Check it yourself, and have that turn done again if need be.';
    return { badge: 'Disputed', tone: 'fail', next };
  }
  const signed = recipients.filter((each) => each.status === 'signed').length;
  const again = 'You can revise it and send it again.';
  switch (status) {
    case 'pending':
      return {
        badge: `${signed} of ${recipients.length} signed`,
        tone: 'warn',
        next: nextOfPending(request),
      };
    case 'completed':
      return { badge: 'Completed', tone: 'ok', next: nextOfCompleted(request) };
    case 'declined': {
      const who = namesOf(recipients.filter((each) => each.status === 'declined'));
      return { badge: 'Declined', tone: 'fail', next: `${who} declined to sign. ${again}` };
    }
    case 'expired':
      return { badge: 'Expired', tone: 'info', next: `Not everyone signed in time. ${again}` };
    case 'cancelled':
      return { badge: 'Cancelled', tone: 'info', next: `You cancelled it. ${again}` };
  }
}

export function standingOfRecipient(request: RequestAnswer, recipient: Recipient): string {
  const { status, signed_at, decline_reason, mail, opened_at, fetched_at } = recipient;
  if (status === 'signed') {
    const signed = signed_at ? `Signed ${timeOf(signed_at)}` : 'Signed';
    return fetched_at ? `${signed}, and has the finished PDF` : signed;
  }
  if (status === 'declined') return decline_reason ? `Declined: “${decline_reason}”` : 'Declined';
  if (request.status !== 'pending') return 'Did not sign';
  if (mail === 'refused') return 'Their mail server refused our mail. Check the address.';
  const turn = maySign(request, recipient) ? 'Can sign now' : 'Signs later';
  if (!isCarried(request) || isSender(request, recipient)) return turn;
  return `${turn}. ${opened_at ? `Opened it ${timeOf(opened_at)}` : 'Has not opened it'}`;
}
