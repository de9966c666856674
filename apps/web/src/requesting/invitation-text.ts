import type { RequestAnswer } from '@freesign/evidence';

export interface InvitationText {
  subject: string;
  text: string;
  /** To the signers, with the copy recipients and the sender, who so keeps the link, in copy. */
  mailto: string;
}

type Parties = Pick<RequestAnswer, 'title' | 'sender' | 'message' | 'copies'> & {
  recipients: { email: string }[];
};

const listOf = (addresses: string[]): string =>
  [...new Set(addresses)].map((each) => encodeURIComponent(each).replace('%40', '@')).join(',');

/** The mail that the sender sends from their own program. */
export function invitationOf(request: Parties, link: string): InvitationText {
  const { title, sender, message, recipients, copies = [] } = request;
  const subject = `Please sign: ${title}`;
  // The link comes first, since some mail programs cut a long `mailto:` short.
  const text = [
    `Please read and sign “${title}” here:\n${link}`,
    message,
    'You need no account. Keep this mail: its link is the key to the document.',
    sender.name,
  ]
    .filter(Boolean)
    .join('\n\n');
  const to = recipients.map(({ email }) => email).filter((email) => email !== sender.email);
  const cc = [...copies, sender].map(({ email }) => email).filter((email) => !to.includes(email));
  const body = encodeURIComponent(text.replace(/\r?\n/g, '\r\n'));
  const query = `cc=${listOf(cc)}&subject=${encodeURIComponent(subject)}&body=${body}`;
  return { subject, text, mailto: `mailto:${listOf(to)}?${query}` };
}
