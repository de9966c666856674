// What the mails about a request are made from, and the phrases that they share. Only here do the
// parties' own words enter a mail, and always as a quotation.
import type { DueMail, SigningRequest } from '@freesign/domain';
import { loadTranslator, type Language, type Translator } from '@freesign/messages';
import type { Block, Message, Quote } from '../../platform/mail/message.ts';
import { Wording } from '../../platform/mail/wording.ts';
import { addresseeOf, type Parties } from './parties.ts';

/** So that the sender's address, after it, is still in sight in a list of mails. */
const TITLE_IN_SUBJECT = 60;

interface Words {
  wording: Wording;
  t: Translator<'requestMails'>;
}

export interface MailFacts extends Pick<DueMail, 'to' | 'about'>, Words {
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

/** In the addressee's language, or else in the sender's. */
export async function wordsFor(parties: Parties, to: number): Promise<Words> {
  const language: Language = addresseeOf(parties, to).language ?? parties.sender.language ?? 'en';
  return {
    wording: await Wording.load(language),
    t: await loadTranslator(language, 'requestMails'),
  };
}

/** Opens a page in the addressee's language. Where none was chosen, their browser knows best. */
export function inTheirLanguage({ parties, to }: MailFacts, url: string): string {
  const { language } = addresseeOf(parties, to);
  if (!language) return url;
  const link = new URL(url);
  link.searchParams.set('lang', language);
  return link.href;
}

export const pageAt = (facts: MailFacts, path: string): string =>
  inTheirLanguage(facts, facts.publicUrl + path);

export const isToSender = ({ parties, to }: MailFacts): boolean =>
  addresseeOf(parties, to).email === parties.sender.email;

/** The sender, by the one thing about them that is proven. */
export const senderOf = ({ parties, wording }: MailFacts): string =>
  wording.address(parties.sender.email);

/** A party by address, and by the name that the sender gave them. */
export function partyOf({ parties, wording, t }: MailFacts, position: number): string {
  const { name, email } = addresseeOf(parties, position);
  return t('shared.party', { address: wording.address(email), name: wording.quoted(name) });
}

/** The recipient whom the news is about. */
export function subjectOfNews(facts: MailFacts): string {
  if (facts.about === undefined) throw new Error(`A mail of ${facts.request.id} is about nobody.`);
  return partyOf(facts, facts.about);
}

/** The groups of the catalogue that have a `subject` and a `heading`. */
export type Headed =
  | Exclude<DueMail['kind'], 'withdrawn' | 'undone' | 'erased'>
  | 'wait'
  | 'erasedUnfinished'
  | 'erasedProof'
  | 'erasingProof';

function shortTitle({ title }: Parties): string {
  // Whole letters, so that none loses its vowel sign.
  const letters = [...new Intl.Segmenter().segment(title)].map(({ segment }) => segment);
  if (letters.length <= TITLE_IN_SUBJECT) return title;
  return `${letters.slice(0, TITLE_IN_SUBJECT - 1).join('')}…`;
}

/** The subject has our words and the title, and then whose title it is. */
export function headOf(facts: MailFacts, kind: Headed): Omit<Message, 'blocks'> {
  const { parties, wording, t } = facts;
  const subject = t(`${kind}.subject`, { title: wording.quoted(shortTitle(parties)) });
  return {
    subject: isToSender(facts)
      ? subject
      : t('shared.subjectFrom', { subject, sender: senderOf(facts) }),
    heading: t(`${kind}.heading`),
  };
}

/** Which request this is, in the sender's words. */
export function whichRequest(facts: MailFacts, { withMessage = false } = {}): Block {
  const { t } = facts;
  const { title, sender, message } = facts.parties;
  const entries: Quote['entries'] = [[t('shared.title'), title]];
  if (!isToSender(facts)) entries.push([t('shared.theirName'), sender.name]);
  if (withMessage && message) entries.push([t('shared.message'), message]);
  return { quote: { by: sender.email, entries } };
}

/** Why the owner of an address declined or disputed, if they said. */
export function reasonBy({ t }: MailFacts, by: string, reason: string | null): Block[] {
  return reason ? [{ quote: { by, entries: [[t('shared.reason'), reason]] } }] : [];
}

export function toRequests(facts: MailFacts): Block {
  return { button: facts.t('shared.openRequests'), url: pageAt(facts, '/requests') };
}

/** The way to a carried file, which our link alone cannot open. */
export function toDocument(facts: MailFacts, button: string): Block[] {
  const { t, wording } = facts;
  const where = isToSender(facts)
    ? t('shared.keyInOwnLink')
    : t('shared.keyInLink', { sender: senderOf(facts) });
  const note = wording.paragraph(where, t('shared.askedForLink'));
  return [{ button, url: pageAt(facts, `/d/${facts.token}`) }, { note }];
}
