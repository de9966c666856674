// How far a request has come, in the words that its sender reads.
import { isCarried, type RequestAnswer } from '@freesign/evidence';
import type { Formatter, Translator } from '@freesign/messages';
import type { ReactNode } from 'react';
import { timeOf } from '../language/day.ts';
import { bdi, namesOf } from './rich-text.tsx';

export type Recipient = RequestAnswer['recipients'][number];

export interface Standing {
  badge: string;
  tone: 'ok' | 'warn' | 'fail' | 'info';
  /** What happens next, or what the sender can do. */
  next: ReactNode;
}

type Words = Translator<'standing'>;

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

function nextOfPending(request: RequestAnswer, t: Words, format: Formatter): ReactNode {
  if (ownTurnIn(request)) return t('next.yourTurn');
  if (isUndelivered(request)) {
    const wasReplaced = request.recipients.some(
      (each) => each.opened_at && !isSender(request, each),
    );
    return t(wasReplaced ? 'next.newLinkUnopened' : 'next.linkUnopened');
  }
  const due = request.recipients.filter((each) => maySign(request, each));
  const names = namesOf(due, format);
  if (isCarried(request)) return t.rich('next.waiting', { names });
  const last = request.recipients.findLast(({ status }) => status === 'signed');
  return last && !isSender(request, last)
    ? t.rich('next.passes', { name: last.name, names, bdi })
    : t.rich('next.passYourself', { names });
}

function nextOfCompleted(request: RequestAnswer, t: Words, format: Formatter): ReactNode {
  const last = { name: request.vouched_by?.[0]?.name ?? t('next.lastSigner'), bdi };
  if (!isCarried(request)) return t.rich('next.finishedWith', last);
  if (request.confirmed)
    return t.rich('next.vouched', { names: namesOf(request.vouched_by, format) });
  return t.rich(request.files_deleted_at ? 'next.onlyLast' : 'next.onlyLastCheck', last);
}

/** Without names, since one of them may be gone. */
function standingAfterErasure({ status, dispute }: RequestAnswer, t: Words): Standing {
  if (status !== 'completed')
    return { badge: t('badge.ended'), tone: 'info', next: t('next.ended') };
  if (!dispute) return { badge: t('badge.completed'), tone: 'ok', next: t('next.allSigned') };
  const next = t.rich('next.foundWrong', { reason: dispute.reason, bdi });
  return { badge: t('badge.disputed'), tone: 'fail', next };
}

export function standingOf(request: RequestAnswer, t: Words, format: Formatter): Standing {
  if (request.erased_at) return standingAfterErasure(request, t);
  const { status, recipients, dispute } = request;
  if (dispute && (status === 'pending' || status === 'completed')) {
    const whose = recipients[dispute.position - 1]?.name ?? t('next.aSigner');
    const about = { whose, reason: dispute.reason, bdi };
    const next =
      dispute.by.position === null
        ? t.rich('next.youDisputed', about)
        : t.rich('next.disputed', { ...about, name: dispute.by.name });
    return { badge: t('badge.disputed'), tone: 'fail', next };
  }
  const signed = recipients.filter((each) => each.status === 'signed').length;
  switch (status) {
    case 'pending':
      return {
        badge: t('badge.pending', { signed, total: recipients.length }),
        tone: 'warn',
        next: nextOfPending(request, t, format),
      };
    case 'completed':
      return { badge: t('badge.completed'), tone: 'ok', next: nextOfCompleted(request, t, format) };
    case 'declined': {
      const who = recipients.filter((each) => each.status === 'declined');
      const next = t.rich('next.declined', { names: namesOf(who, format) });
      return { badge: t('badge.declined'), tone: 'fail', next };
    }
    case 'expired':
      return { badge: t('badge.expired'), tone: 'info', next: t('next.expired') };
    case 'cancelled':
      return { badge: t('badge.cancelled'), tone: 'info', next: t('next.cancelled') };
  }
}

export function standingOfRecipient(
  request: RequestAnswer,
  recipient: Recipient,
  t: Words,
  format: Formatter,
): ReactNode {
  const { status, signed_at, decline_reason: reason, mail, opened_at, fetched_at } = recipient;
  if (status === 'signed') {
    if (!signed_at) return t(fetched_at ? 'person.signedAndHas' : 'person.signed');
    return t(fetched_at ? 'person.signedAtAndHas' : 'person.signedAt', {
      time: timeOf(signed_at, format),
    });
  }
  if (status === 'declined')
    return reason ? t.rich('person.declinedFor', { reason, bdi }) : t('person.declined');
  if (request.status !== 'pending') return t('person.didNot');
  if (mail === 'refused') return t('person.mailRefused');
  const turn = t(maySign(request, recipient) ? 'person.now' : 'person.later');
  if (!isCarried(request) || isSender(request, recipient)) return turn;
  if (!opened_at) return t('person.unopened', { turn });
  return t('person.opened', { turn, time: timeOf(opened_at, format) });
}
