// What the mails about a request are made from, and the phrases that they share. Only here do the
// parties' own words enter a mail, and always as a quotation.
import type { DueMail, SigningRequest } from '@freesign/domain';
import type { Block, Message, Quote } from '../../platform/mail/message.ts';
import { quoted, shownAddress } from '../../platform/mail/quoting.ts';
import { addresseeOf, type Parties } from './parties.ts';

/** So that the sender's address, after it, is still in sight in a list of mails. */
const TITLE_IN_SUBJECT = 60;

export interface MailFacts extends Pick<DueMail, 'to' | 'about'> {
  request: SigningRequest;
  parties: Parties;
  /** The token in the addressee's own links. It never holds a key. */
  token: string;
  publicUrl: string;
  declineReason: string | null;
  disputeReason: string | null;
}

/** Returns nothing where the news has been overtaken before it went out. */
export type MailWriter = (facts: MailFacts) => Message | undefined;

export const isToSender = ({ parties, to }: MailFacts): boolean =>
  addresseeOf(parties, to).email === parties.sender.email;

/** The sender, by the one thing about them that is proven. */
export const senderOf = ({ parties }: MailFacts): string => shownAddress(parties.sender.email);

/** A party by address, and by the name that the sender gave them. */
export function partyOf({ parties }: MailFacts, position: number): string {
  const { name, email } = addresseeOf(parties, position);
  return `${shownAddress(email)} (${quoted(name)})`;
}

/** The recipient whom the news is about. */
export function subjectOfNews(facts: MailFacts): string {
  if (facts.about === undefined) throw new Error(`A mail of ${facts.request.id} is about nobody.`);
  return partyOf(facts, facts.about);
}

/** Our words, then the title, then whose title it is. */
export function subjectLine(facts: MailFacts, lead: string): string {
  const letters = [...facts.parties.title];
  const isLong = letters.length > TITLE_IN_SUBJECT;
  const title = isLong ? `${letters.slice(0, TITLE_IN_SUBJECT - 1).join('')}…` : letters.join('');
  const subject = `${lead} ${quoted(title)}`;
  return isToSender(facts) ? subject : `${subject} from ${senderOf(facts)}`;
}

/** Which request this is, in the sender's words. */
export function whichRequest(facts: MailFacts, { withMessage = false } = {}): Block {
  const { title, sender, message } = facts.parties;
  const entries: Quote['entries'] = [['Title', title]];
  if (!isToSender(facts)) entries.push(['Their name', sender.name]);
  if (withMessage && message) entries.push(['Message', message]);
  return { quote: { by: sender.email, entries } };
}

export function toRequests({ publicUrl }: MailFacts): Block {
  return { button: 'Open your requests', url: `${publicUrl}/requests` };
}

/** The way to a carried file, which our link alone cannot open. */
export function toDocument(facts: MailFacts, button: string): Block[] {
  const link = isToSender(facts) ? 'the link that you sent' : `the link from ${senderOf(facts)}`;
  const note =
    `The document is encrypted, and we do not have its key: that is in ${link}. On a device ` +
    'that has not opened that link, you will be asked for it. Do not forward this mail.';
  return [{ button, url: `${facts.publicUrl}/d/${facts.token}` }, { note }];
}

/** A day for people, such as `31 January 2026, 09:30 UTC`. */
export function dayOf(time: string): string {
  const day = new Date(time).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
  return `${day}, ${new Date(time).toISOString().slice(11, 16)} UTC`;
}
