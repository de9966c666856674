import type { Language, Translator } from '@freesign/messages';

export interface InvitationText {
  subject: string;
  text: string;
  /** To the signers, with the copy recipients and the sender, who so keeps the link, in copy. */
  mailto: string;
}

/** The words in a reader's language, or without one in the sender's. */
export type InvitationWords = (language?: Language) => Translator<'invitation'>;

interface Reader {
  email: string;
  language?: Language;
}

interface Parties {
  title: string;
  sender: { name: string; email: string };
  message?: string | null;
  recipients: Reader[];
  copies?: Reader[];
}

const listOf = (addresses: string[]): string =>
  [...new Set(addresses)].map((each) => encodeURIComponent(each).replace('%40', '@')).join(',');

/** The mail that the sender sends from their own program, in each of its readers' languages. */
export function invitationOf(
  request: Parties,
  link: string,
  wordsIn: InvitationWords,
): InvitationText {
  const { title, sender, message, recipients, copies = [] } = request;
  const readers = [...recipients, ...copies].filter(({ email }) => email !== sender.email);
  const [t = wordsIn(), ...others] = new Set(readers.map(({ language }) => wordsIn(language)));
  const subject = t('subject', { title });
  // The link comes first, since some mail programs cut a long `mailto:` short.
  const text = [
    `${t('readHere', { title })}\n${link}`,
    message,
    t('keep'),
    ...others.map((other) => `${other('readAbove', { title })}\n${other('keep')}`),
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
