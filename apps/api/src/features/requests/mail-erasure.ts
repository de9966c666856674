// The mail to the other parties of someone who was erased. It never says who that was.
import { erasedOn } from '@freesign/domain';
import type { Block, Message } from '../../platform/mail/message.ts';
import { dayOf, subjectLine, whichRequest, type MailFacts } from './mail-facts.ts';

interface News {
  lead: string;
  heading: string;
  blocks: Block[];
}

const STILL_VALID = 'A signed PDF or a proof bundle that you have saved stays valid.';

function newsOf({ request, to, token, publicUrl }: MailFacts): News {
  if (request.completions.length === 0) {
    return {
      lead: 'Cancelled:',
      heading: 'The request has ended',
      blocks: [
        'So the request was cancelled, and nobody can sign it any more. Any copy that you have ' +
          'lacks signatures, and is not the finished document.',
      ],
    };
  }
  const until = request.erasure?.proof?.until;
  // Someone in copy gets no proof: it holds the signers' IP addresses.
  if (!until || to < 0) {
    return {
      lead: 'Keep your copy:',
      heading: 'Keep your copy of this document',
      blocks: [
        `We can no longer give you its receipt or proof bundle, which name them. ${STILL_VALID}`,
      ],
    };
  }
  const documents = `${publicUrl}/api/sign/${token}/documents`;
  return {
    lead: 'Save your proof:',
    heading: 'Download your proof bundle before it is erased',
    blocks: [
      `The receipt and the proof bundle name them too, so we erase those on ${dayOf(until)}. ` +
        `Download the bundle before then, and keep it beside the PDF. ${STILL_VALID}`,
      { button: 'Download the proof bundle', url: `${documents}/bundle` },
      { link: 'Your receipt', url: `${documents}/receipt` },
    ],
  };
}

export function erased(facts: MailFacts): Message | undefined {
  const { request, parties } = facts;
  if (!request.erasure) return undefined;
  const { lead, heading, blocks } = newsOf(facts);
  // The title went with the sender, so only its day can say which request this is.
  const isUntitled = parties.sender.erased_at !== undefined;
  const made = isUntitled ? `the request of ${dayOf(request.createdAt)}` : '';
  const whose = isUntitled ? `the sender of ${made}` : 'a party to this request';
  const file = request.carriage ? ' Our encrypted copy of the document is deleted.' : '';
  return {
    subject: isUntitled ? `${lead} ${made}` : subjectLine(facts, lead),
    heading,
    blocks: [
      `The personal data of ${whose} was ${erasedOn(request.erasure.at)}.${file}`,
      ...blocks,
      isUntitled
        ? { label: "The document's SHA-256 before anyone signed", hash: request.documentSha256 }
        : whichRequest(facts),
    ],
  };
}
