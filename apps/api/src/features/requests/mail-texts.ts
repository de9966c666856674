// The words of each mail about a request. Names and the title are single lines of plain text, and
// a mail is plain text too.
import { readableTime, type DueMail, type SigningRequest } from '@freesign/domain';
import { verificationUrl } from '@freesign/evidence';
import { partyAt, type Parties } from './parties.ts';

/** What a mail's words are made from. */
export interface MailFacts {
  request: SigningRequest;
  parties: Parties;
  /** The addressee's position, or 0 for the sender. */
  to: number;
  /** The token in the addressee's own links. */
  token: string;
  publicUrl: string;
  decline?: { name: string; reason: string | null };
}

interface MailText {
  subject: string;
  paragraphs: string[];
}

const titleOf = ({ parties }: MailFacts): string => `"${parties.title}"`;
const senderOf = ({ parties: { sender } }: MailFacts): string => `${sender.name} (${sender.email})`;

function callToSign(facts: MailFacts, subject: string, reason = ''): MailText {
  const { request, parties, to, token, publicUrl } = facts;
  const holder = to > 1 ? partyAt(parties, to - 1) : parties.sender;
  return {
    subject: `${subject} ${titleOf(facts)}`,
    paragraphs: [
      `${senderOf(facts)} asks you to sign ${titleOf(facts)}${reason}.`,
      `The PDF is not in this mail: ${holder.name} sends it to you. ` +
        'When you have it, open this link and choose the file:',
      `${publicUrl}/sign/${token}`,
      `The link is yours alone, and works until ${readableTime(request.expiresAt)}. ` +
        'If you do not know the sender, ignore this mail.',
    ],
  };
}

function callToWait(facts: MailFacts, ...consequences: string[]): MailText {
  const sentences = [
    `${senderOf(facts)} has asked an earlier signer to sign ${titleOf(facts)} again.`,
    ...consequences,
    'You will get a mail when it is your turn.',
  ];
  return { subject: `Please wait with ${titleOf(facts)}`, paragraphs: [sentences.join(' ')] };
}

function cancelled(facts: MailFacts): MailText {
  return {
    subject: `Cancelled: ${titleOf(facts)}`,
    paragraphs: [`${senderOf(facts)} no longer asks you to sign ${titleOf(facts)}.`],
  };
}

function expired(facts: MailFacts): MailText {
  return {
    subject: `Expired: ${titleOf(facts)}`,
    paragraphs: [
      `Not everyone signed ${titleOf(facts)} in time. ` +
        `You can ask again at ${facts.publicUrl}/requests`,
    ],
  };
}

function declined(facts: MailFacts): MailText {
  const { request, decline } = facts;
  if (!decline) throw new Error(`Nobody has declined ${request.id}.`);
  return {
    subject: `Declined: ${titleOf(facts)}`,
    paragraphs: [
      `${decline.name} declined to sign ${titleOf(facts)}, and wrote: "${decline.reason}"`,
    ],
  };
}

function completed(facts: MailFacts): MailText {
  const { request, parties, token, publicUrl } = facts;
  const completion = request.completions.at(-1);
  if (!completion) throw new Error(`${request.id} is not completed.`);
  const lastSigner = partyAt(parties, request.recipients.length);
  const documents = `${publicUrl}/api/sign/${token}/documents`;
  return {
    subject: `Everyone has signed ${titleOf(facts)}`,
    paragraphs: [
      `Everyone has signed ${titleOf(facts)}. The finished PDF is with ${lastSigner.name}, ` +
        `who signed last. Its SHA-256 is:\n${completion.final_pdf_sha256}`,
      `Check your copy:\n${verificationUrl(publicUrl, completion.verification_code)}`,
      `Your receipt:\n${documents}/receipt`,
      `The proof bundle, to keep beside the PDF:\n${documents}/bundle`,
    ],
  };
}

/** One writer for each kind of mail. A new kind does not compile until it has one. */
export const MAIL_TEXTS: Record<DueMail['kind'], (facts: MailFacts) => MailText> = {
  invitation: (facts) => callToSign(facts, 'Please sign'),
  again: (facts) =>
    callToSign(facts, 'Please sign again', ' again, because a signed file was lost on its way'),
  reminder: (facts) => callToSign(facts, 'Reminder: please sign'),
  withdrawn: (facts) => callToWait(facts),
  undone: (facts) =>
    callToWait(facts, 'The version that you signed no longer counts for this request.'),
  cancelled,
  expired,
  declined,
  completed,
};
