// The mails of a request that is under way. Each export is named for its kind of mail.
import { signersInOrder } from '@freesign/domain';
import type { Block, Message } from '../../platform/mail/message.ts';
import {
  dayOf,
  isToSender,
  partyOf,
  senderOf,
  subjectLine,
  subjectOfNews,
  toDocument,
  toRequests,
  whichRequest,
  type MailFacts,
} from './mail-facts.ts';

const WAIT = 'You will get a mail when it is your turn.';

function byHand(facts: MailFacts): Block[] {
  const holder = facts.to > 1 ? partyOf(facts, facts.to - 1) : senderOf(facts);
  return [
    `The PDF is not in this mail: ${holder} sends it to you. ` +
      'When you have it, open this link and choose the file.',
    { button: 'Choose the file and sign', url: `${facts.publicUrl}/sign/${facts.token}` },
    { note: 'The link is yours alone. Do not forward this mail.' },
  ];
}

function callToSign(facts: MailFacts, lead: string, heading: string, asks: string): Message {
  const { carriage, expiresAt } = facts.request;
  const note =
    `You can sign until ${dayOf(expiresAt)}. We have checked the sender's address, and nothing ` +
    'else about them. If you do not know it, ignore this mail.';
  return {
    subject: subjectLine(facts, lead),
    heading,
    blocks: [
      `${senderOf(facts)} ${asks}.`,
      whichRequest(facts, { withMessage: true }),
      ...(carriage ? toDocument(facts, 'Read and sign') : byHand(facts)),
      { note },
    ],
  };
}

export function invitation(facts: MailFacts): Message {
  return callToSign(facts, 'Please sign', 'It is your turn to sign', 'asks you to sign a document');
}

export function again(facts: MailFacts): Message {
  const asks = 'asks you to sign again, because a signed file was lost or is wrong';
  return callToSign(facts, 'Please sign again', 'Your signature is needed again', asks);
}

export function reminder(facts: MailFacts): Message {
  const asks = 'is still waiting for you to sign';
  return callToSign(facts, 'Reminder: please sign', 'A document waits for your signature', asks);
}

function callToWait(facts: MailFacts, ...consequences: string[]): Message {
  const cause = `${senderOf(facts)} has asked an earlier signer to sign again.`;
  return {
    subject: subjectLine(facts, 'Please wait with'),
    heading: 'Please wait with signing',
    blocks: [[cause, ...consequences, WAIT].join(' '), whichRequest(facts)],
  };
}

export function withdrawn(facts: MailFacts): Message {
  return callToWait(facts);
}

export function undone(facts: MailFacts): Message {
  return callToWait(facts, 'The version that you signed no longer counts for this request.');
}

export function reopened(facts: MailFacts): Message {
  return {
    subject: subjectLine(facts, 'Being signed again:'),
    heading: 'A signature is being given again',
    blocks: [
      `${senderOf(facts)} has asked ${subjectOfNews(facts)} to sign again. Until that is done, ` +
        'the request is not finished. You need do nothing, and will get a mail when it is.',
      whichRequest(facts),
    ],
  };
}

export function corrected(facts: MailFacts): Message {
  return {
    subject: subjectLine(facts, 'A new address for'),
    heading: 'The next signer has another address',
    blocks: [
      `${senderOf(facts)} has corrected the next signer's address. Send the PDF that you signed ` +
        `to ${subjectOfNews(facts)}, and not to the address that you were given before.`,
      whichRequest(facts),
    ],
  };
}

export function signed(facts: MailFacts): Message {
  const { request } = facts;
  const progress = `${signersInOrder(request).length} of ${request.recipients.length} signatures`;
  return {
    subject: subjectLine(facts, 'A new signature on'),
    heading: 'Someone has signed',
    blocks: [
      `${subjectOfNews(facts)} has signed. The document now has ${progress}.`,
      whichRequest(facts),
      ...(isToSender(facts) ? [toRequests(facts)] : []),
    ],
  };
}

export function unopened(facts: MailFacts): Message {
  return {
    subject: subjectLine(facts, 'Nobody has opened'),
    heading: 'Have you sent the link?',
    blocks: [
      'Nobody has opened the link to your document yet. Only you can send it: it holds the key, ' +
        'which we never have. Copy it from your requests, on the device where you made it.',
      whichRequest(facts),
      toRequests(facts),
      { note: `The request ends on ${dayOf(facts.request.expiresAt)}.` },
    ],
  };
}

export function disputed(facts: MailFacts): Message | undefined {
  const { request, parties, disputeReason } = facts;
  const { dispute } = request;
  if (!dispute) return undefined;
  const { email } = parties.recipients[dispute.by - 1] ?? parties.sender;
  const reason: Block[] = disputeReason
    ? [{ quote: { by: email, entries: [['Reason', disputeReason]] } }]
    : [];
  return {
    subject: subjectLine(facts, 'A problem with'),
    heading: 'Someone could not use the file',
    blocks: [
      `${partyOf(facts, dispute.by)} reports a problem with the file that ` +
        `${partyOf(facts, dispute.position)} signed. That need not be the signer's doing, and we ` +
        'cannot read the file to tell. Check it yourself: you can have that turn done again.',
      ...reason,
      whichRequest(facts),
      toRequests(facts),
    ],
  };
}
