// Where a request stands, in words for one of its parties.
import type { TurnRecord } from '@freesign/client';
import type { LinkAnswer } from '@freesign/evidence';
import { isolate, type Formatter, type Translator } from '@freesign/messages';
import { dayOf } from '../language/day.ts';

export type Recipient = LinkAnswer['recipients'][number];

/** Who is at this device: a signer by their position, or else one who only reads. */
export type Who = number | 'sender' | 'reader';

/** Whose link this is, where it is a personal one. */
export function whoIn({ you }: Pick<LinkAnswer, 'you'>): Who | undefined {
  if (!you) return undefined;
  return you.position ?? (you.role === 'sender' ? 'sender' : 'reader');
}

export const recipientAt = (
  { recipients }: Pick<LinkAnswer, 'recipients'>,
  who: Who | undefined,
): Recipient | undefined => recipients.find(({ position }) => position === who);

/** Each name is isolated, so that one in a right-to-left script cannot reorder the sentence. */
export const namesOf = (people: { name: string }[], format: Formatter): string =>
  format.list(people.map(({ name }) => isolate(name)));

interface Words {
  t: Translator<'carried'>;
  format: Formatter;
}

/** A heading, and what happens next. */
export interface Standing {
  heading: string;
  next: string;
  tone: 'ok' | 'warn' | 'info';
}

type Progress = Pick<LinkAnswer, 'status' | 'recipients' | 'sender'>;

function whileOpen(
  { recipients }: Progress,
  me: Recipient | undefined,
  { t, format }: Words,
): Standing {
  const names = namesOf(
    recipients.filter(({ may_sign }) => may_sign),
    format,
  );
  if (me?.state === 'signed')
    return {
      heading: t('standing.signed'),
      next: t('standing.afterSigning', { names }),
      tone: 'ok',
    };
  if (me?.may_sign)
    return { heading: t('standing.yourTurn'), next: t('standing.readAndSign'), tone: 'info' };
  return {
    heading: t('standing.waiting', { names }),
    next: t(me ? 'standing.beforeTurn' : 'standing.untilAllSign'),
    tone: 'info',
  };
}

/** `isFinished` is what the file itself shows. The server's word alone never makes it so. */
export function standingOf(
  request: Progress,
  who: Who | undefined,
  isFinished: boolean,
  words: Words,
): Standing {
  const { t, format } = words;
  const sender = isolate(request.sender.name);
  const decliners = request.recipients.filter(({ state }) => state === 'declined');
  const ended = (heading: string): Standing => ({
    heading,
    next: t('standing.ended', { sender }),
    tone: 'warn',
  });
  switch (request.status) {
    case 'completed':
      if (!isFinished)
        return {
          heading: t('standing.notFinished'),
          next: t('standing.onlyCalledCompleted', { sender }),
          tone: 'warn',
        };
      return { heading: t('standing.finished'), next: t('standing.keepCopy'), tone: 'ok' };
    case 'declined':
      return ended(t('standing.declined', { name: namesOf(decliners, format) }));
    case 'cancelled':
      return ended(t('standing.cancelled', { sender }));
    case 'expired':
      return ended(t('standing.expired'));
    default:
      return whileOpen(request, recipientAt(request, who), words);
  }
}

/** One signer's state, for the list of all. */
export function stateOf(
  { state, may_sign, signed_at }: Recipient,
  isOpen: boolean,
  { t, format }: Words,
): string {
  if (state === 'signed')
    return signed_at ? t('state.signedOn', { day: dayOf(signed_at, format) }) : t('state.signed');
  if (state === 'declined') return t('state.declined');
  if (!isOpen) return t('state.notSigned');
  return t(may_sign ? 'state.now' : 'state.later');
}

/** How the server is told who has opened or fetched: 0 is the sender. */
export function activityOf(who: Who | undefined): number | undefined {
  if (who === 'sender') return 0;
  return typeof who === 'number' ? who : undefined;
}

/**
 * Whether to show the signing screen. A device that died before it heard that its turn counted has
 * one step left, by which it learns that it may confirm the result.
 */
export function hasTurn(
  { version }: Pick<LinkAnswer, 'version'>,
  me: Recipient,
  saved: TurnRecord | undefined,
): boolean {
  const signedHash = saved?.ceremony.file?.sha256;
  return me.may_sign || version.parts.some(({ sha256 }) => sha256 === signedHash);
}
