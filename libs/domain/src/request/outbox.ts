// Mail follows from the events, so a crash cannot lose one. Stored events name a mail by its id,
// which counts every mail called for so far: past events must always call for the same mails.
import type { DueMail, SigningRequest } from './state.ts';

/** The sender, as a mail's `to`. */
export const SENDER = 0;

const CALLS_TO_SIGN: readonly DueMail['kind'][] = ['invitation', 'again', 'reminder'];

/** Calls for a mail to each addressee. News replaces a call to sign that has not gone out yet. */
export function withMail(
  request: SigningRequest,
  kind: DueMail['kind'],
  addressees: readonly number[],
): SigningRequest {
  const { outbox, mailCount } = request;
  const isNews = kind !== 'reminder';
  const kept = isNews ? outbox.filter((mail) => !CALLS_TO_SIGN.includes(mail.kind)) : outbox;
  const added = addressees.map((to, i) => ({ id: mailCount + i + 1, to, kind }));
  return { ...request, outbox: [...kept, ...added], mailCount: mailCount + added.length };
}

/** The mail with this id, unless it has gone out or been replaced. */
export function dueMail({ outbox }: SigningRequest, mailId: number): DueMail | undefined {
  return outbox.find(({ id }) => id === mailId);
}

/** Takes a mail out of the outbox. Its id is never used again. */
export function withoutMail(request: SigningRequest, mailId: number): SigningRequest {
  return { ...request, outbox: request.outbox.filter(({ id }) => id !== mailId) };
}
