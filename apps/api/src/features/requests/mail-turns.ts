// The mails of a request that is under way. Each export is named for its kind of mail.
import { signersInOrder } from '@freesign/domain';
import type { Block, Message } from '../../platform/mail/message.ts';
import {
  headOf,
  isToSender,
  pageAt,
  partyOf,
  reasonBy,
  senderOf,
  subjectOfNews,
  toDocument,
  toRequests,
  whichRequest,
  type MailFacts,
} from './mail-facts.ts';

function byHand(facts: MailFacts): Block[] {
  const { t } = facts;
  const holder = facts.to > 1 ? partyOf(facts, facts.to - 1) : senderOf(facts);
  return [
    t('call.byHand', { holder }),
    { button: t('call.chooseFile'), url: pageAt(facts, `/sign/${facts.token}`) },
    { note: t('call.linkIsYours') },
  ];
}

function callToSign(facts: MailFacts, kind: 'invitation' | 'again' | 'reminder'): Message {
  const { request, wording, t } = facts;
  return {
    ...headOf(facts, kind),
    blocks: [
      t(`${kind}.news`, { sender: senderOf(facts) }),
      whichRequest(facts, { withMessage: true }),
      ...(request.carriage ? toDocument(facts, t('call.readAndSign')) : byHand(facts)),
      { note: t('call.until', { time: wording.moment(request.expiresAt) }) },
    ],
  };
}

export const invitation = (facts: MailFacts): Message => callToSign(facts, 'invitation');

export const again = (facts: MailFacts): Message => callToSign(facts, 'again');

export const reminder = (facts: MailFacts): Message => callToSign(facts, 'reminder');

function callToWait(facts: MailFacts, consequence?: string): Message {
  const { wording, t } = facts;
  const cause = t('wait.news', { sender: senderOf(facts) });
  return {
    ...headOf(facts, 'wait'),
    blocks: [wording.paragraph(cause, consequence, t('wait.next')), whichRequest(facts)],
  };
}

export const withdrawn = (facts: MailFacts): Message => callToWait(facts);

export const undone = (facts: MailFacts): Message => callToWait(facts, facts.t('wait.undone'));

function newsOfSigner(facts: MailFacts, kind: 'reopened' | 'corrected'): Message {
  const news = facts.t(`${kind}.news`, { sender: senderOf(facts), signer: subjectOfNews(facts) });
  return { ...headOf(facts, kind), blocks: [news, whichRequest(facts)] };
}

export const reopened = (facts: MailFacts): Message => newsOfSigner(facts, 'reopened');

export const corrected = (facts: MailFacts): Message => newsOfSigner(facts, 'corrected');

export function signed(facts: MailFacts): Message {
  const { request, t } = facts;
  const progress = { count: signersInOrder(request).length, total: request.recipients.length };
  return {
    ...headOf(facts, 'signed'),
    blocks: [
      t('signed.news', { signer: subjectOfNews(facts), ...progress }),
      whichRequest(facts),
      ...(isToSender(facts) ? [toRequests(facts)] : []),
    ],
  };
}

export function unopened(facts: MailFacts): Message {
  const { request, wording, t } = facts;
  return {
    ...headOf(facts, 'unopened'),
    blocks: [
      t('unopened.news'),
      whichRequest(facts),
      toRequests(facts),
      { note: t('unopened.ends', { time: wording.moment(request.expiresAt) }) },
    ],
  };
}

export function bounced(facts: MailFacts): Message | undefined {
  const { request, about } = facts;
  const recipient = request.recipients.find(({ position }) => position === about);
  if (request.status !== 'pending' || !recipient?.isUnreachable) return undefined;
  const news = facts.t('bounced.news', { signer: subjectOfNews(facts) });
  return { ...headOf(facts, 'bounced'), blocks: [news, whichRequest(facts), toRequests(facts)] };
}

export function disputed(facts: MailFacts): Message | undefined {
  const { request, parties, disputeReason, t } = facts;
  const { dispute } = request;
  if (!dispute) return undefined;
  const { email } = parties.recipients[dispute.by - 1] ?? parties.sender;
  return {
    ...headOf(facts, 'disputed'),
    blocks: [
      t('disputed.news', {
        party: partyOf(facts, dispute.by),
        signer: partyOf(facts, dispute.position),
      }),
      ...reasonBy(facts, email, disputeReason),
      whichRequest(facts),
      toRequests(facts),
    ],
  };
}
