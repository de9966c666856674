// Mail follows from the events, so a crash cannot lose one. Stored events name a mail by its id,
// which counts every mail called for so far: past events must always call for the same mails.
import { awaitedRecipients, positionsOf, type DueMail, type SigningRequest } from './state.ts';

/** The sender, as a mail's `to`. */
export const SENDER = 0;

const CALLS_TO_SIGN: readonly DueMail['kind'][] = ['invitation', 'again', 'reminder'];

/**
 * The mail that an event itself calls for, in a request without terms. News replaces a call to sign
 * that has not gone out yet.
 */
export function withMail(
  request: SigningRequest,
  kind: DueMail['kind'],
  addressees: readonly number[],
): SigningRequest {
  if (request.terms) return request;
  const { outbox } = request;
  const isNews = kind !== 'reminder';
  const kept = isNews ? outbox.filter((mail) => !CALLS_TO_SIGN.includes(mail.kind)) : outbox;
  return withDueMail({ ...request, outbox: kept }, kind, addressees);
}

/** Calls for a mail to each addressee. */
export function withDueMail(
  request: SigningRequest,
  kind: DueMail['kind'],
  addressees: readonly number[],
  about?: number,
): SigningRequest {
  const { outbox, mailCount } = request;
  const added = addressees.map((to, i) => ({
    id: mailCount + i + 1,
    to,
    kind,
    ...(about && { about }),
  }));
  return { ...request, outbox: [...outbox, ...added], mailCount: mailCount + added.length };
}

/** Drops the mail that has not gone out and is no longer true. */
export function withoutStaleMail(request: SigningRequest): SigningRequest {
  return { ...request, outbox: request.outbox.filter((mail) => isStillTrue(request, mail)) };
}

function isStillTrue(request: SigningRequest, { kind, to, about }: DueMail): boolean {
  const { status, carriage, dispute, recipients } = request;
  const isPending = status === 'pending';
  switch (kind) {
    case 'invitation':
    case 'again':
    case 'reminder':
      return isPending && positionsOf(awaitedRecipients(request)).includes(to);
    case 'unopened':
      return isPending && !carriage?.openedAt;
    case 'signed':
      return isPending && recipients.some((each) => each.position === about && each.signed);
    case 'disputed':
      return dispute?.position === about;
    case 'deleting':
      return status === 'completed' && !carriage?.deletedAt;
    case 'erased':
      return true;
    case 'restored':
      return status === 'completed';
    case 'completed':
    case 'declined':
    case 'cancelled':
    case 'expired':
      return status === kind;
    default:
      return isPending;
  }
}

/** The mail with this id, unless it has gone out or been replaced. */
export function dueMail({ outbox }: SigningRequest, mailId: number): DueMail | undefined {
  return outbox.find(({ id }) => id === mailId);
}

/** Takes a mail out of the outbox. Its id is never used again. */
export function withoutMail(request: SigningRequest, mailId: number): SigningRequest {
  return { ...request, outbox: request.outbox.filter(({ id }) => id !== mailId) };
}

/** The people in copy, as a mail's `to`. */
export const copiesOf = ({ terms }: SigningRequest): number[] =>
  Array.from({ length: terms?.copyCount ?? 0 }, (_, index) => -(index + 1));

/** Everyone, as a mail's `to`. A sender who also signs is there once, as a signer. */
export function everyParty(request: SigningRequest): number[] {
  const { recipients } = request;
  const sender = recipients.some(({ isSender }) => isSender) ? [] : [SENDER];
  return [...sender, ...positionsOf(recipients), ...copiesOf(request)];
}
