// The mails of a request that has ended. Each export is named for its kind of mail.
import { filesKeptUntil, vouchersOf } from '@freesign/domain';
import { verificationUrl } from '@freesign/evidence';
import type { Block, Message } from '../../platform/mail/message.ts';
import { quoted } from '../../platform/mail/quoting.ts';
import {
  dayOf,
  isToSender,
  partyOf,
  senderOf,
  subjectLine,
  toDocument,
  toRequests,
  whichRequest,
  type MailFacts,
} from './mail-facts.ts';
import { partyAt } from './parties.ts';

const UNFINISHED = 'Any copy that you have lacks signatures, and is not the finished document.';

/** We never see the file, so its hash is only ever someone's word, and the mail says whose. */
function whoVouches(facts: MailFacts, claimedBy: number, confirmedBy?: number): string {
  const claim = `This hash is the word of ${partyOf(facts, claimedBy)}, who signed last.`;
  if (confirmedBy !== undefined) return `${claim} ${partyOf(facts, confirmedBy)} has confirmed it.`;
  if (facts.request.dispute) return `${claim} Another party says that the file is wrong.`;
  return `${claim} Nobody else has confirmed it yet, so check the file before you rely on it.`;
}

function whileKept({ request }: MailFacts): string {
  const until = filesKeptUntil(request);
  return until ? ` We delete our encrypted copy on ${dayOf(until)}.` : '';
}

/** Where the finished file is, and how to check it. Nothing if the request was reopened since. */
function result(facts: MailFacts): Block[] | undefined {
  const { request, to, token, publicUrl } = facts;
  const completion = request.completions.at(-1);
  const [claim, confirmation] = vouchersOf(request);
  if (!completion || !claim) return undefined;
  const hash: Block[] = [
    { label: "The finished PDF's SHA-256", hash: completion.final_pdf_sha256 },
    { note: whoVouches(facts, claim.by, confirmation?.by) },
  ];
  const checkUrl = verificationUrl(publicUrl, completion.verification_code);
  if (request.carriage && !request.carriage.deletedAt) {
    return [
      `Download the signed PDF and its certificate, and keep them.${whileKept(facts)}`,
      ...toDocument(facts, 'Get the signed PDF'),
      ...hash,
      { link: 'Check a copy that you have', url: checkUrl },
    ];
  }
  const documents = `${publicUrl}/api/sign/${token}/documents`;
  const proofs: Block[] = [
    { link: 'Your receipt', url: `${documents}/receipt` },
    { link: 'The proof bundle, to keep beside the PDF', url: `${documents}/bundle` },
  ];
  return [
    to === claim.by
      ? 'You signed last, so the finished PDF is with you. Please send it to the others.'
      : `The finished PDF is with ${partyOf(facts, claim.by)}, who signed last.`,
    ...hash,
    { button: 'Check your copy', url: checkUrl },
    // Someone in copy gets no proof: it holds the signers' IP addresses.
    ...(to >= 0 ? proofs : []),
  ];
}

export function completed(facts: MailFacts): Message | undefined {
  const blocks = result(facts);
  if (!blocks) return undefined;
  return {
    subject: subjectLine(facts, 'Everyone has signed'),
    heading: 'Everyone has signed',
    blocks: ['The request is finished.', whichRequest(facts), ...blocks],
  };
}

export function restored(facts: MailFacts): Message | undefined {
  const blocks = result(facts);
  if (!blocks) return undefined;
  return {
    subject: subjectLine(facts, 'Finished after all:'),
    heading: 'The signed document stands',
    blocks: [
      `${senderOf(facts)} no longer asks anyone to sign again. ` +
        'The file that was finished before counts, with all of its signatures.',
      whichRequest(facts),
      ...blocks,
    ],
  };
}

export function deleting(facts: MailFacts): Message | undefined {
  const { request } = facts;
  if (request.carriage?.deletedAt) return undefined;
  return {
    subject: subjectLine(facts, 'Download soon:'),
    heading: 'Download your document before it is deleted',
    blocks: [
      `You have not downloaded this document since the request ended.${whileKept(facts)} ` +
        'After that, only those who saved it have it.',
      whichRequest(facts),
      ...toDocument(facts, 'Get the PDF'),
    ],
  };
}

export function declined(facts: MailFacts): Message {
  const { request, parties, declineReason } = facts;
  const position = request.recipients.find(({ hasDeclined }) => hasDeclined)?.position;
  if (!position) throw new Error(`Nobody has declined ${request.id}.`);
  const { name, email } = partyAt(parties, position);
  const mail = { subject: subjectLine(facts, 'Declined:'), heading: 'Someone declined to sign' };
  // The reason was written for the sender, who may also be the only one to know the address.
  if (!isToSender(facts)) {
    const news = `The signer named ${quoted(name)} declined to sign, so the request has ended.`;
    return { ...mail, blocks: [`${news} ${UNFINISHED}`, whichRequest(facts)] };
  }
  const reason: Block[] = declineReason
    ? [{ quote: { by: email, entries: [['Reason', declineReason]] } }]
    : [];
  return {
    ...mail,
    blocks: [
      `${partyOf(facts, position)} declined to sign, so the request has ended. ` +
        'You can revise it and send it again.',
      ...reason,
      whichRequest(facts),
      toRequests(facts),
    ],
  };
}

export function cancelled(facts: MailFacts): Message {
  const { request, to } = facts;
  const isAsked = to > 0 && !request.recipients[to - 1]?.signed;
  const news = isAsked
    ? 'no longer asks you to sign this document. You need do nothing.'
    : `has cancelled this request. ${UNFINISHED}`;
  return {
    subject: subjectLine(facts, 'Cancelled:'),
    heading: 'The request was cancelled',
    blocks: [`${senderOf(facts)} ${news}`, whichRequest(facts)],
  };
}

export function expired(facts: MailFacts): Message {
  const news = 'Not everyone signed in time, so the request has ended.';
  return {
    subject: subjectLine(facts, 'Expired:'),
    heading: 'The request has expired',
    blocks: isToSender(facts)
      ? [`${news} You can revise it and send it again.`, whichRequest(facts), toRequests(facts)]
      : [`${news} ${UNFINISHED}`, whichRequest(facts)],
  };
}
