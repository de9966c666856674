// Where a request stands, in words for one of its parties.
import type { TurnRecord } from '@freesign/client';
import type { LinkAnswer } from '@freesign/evidence';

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
export const namesOf = (people: { name: string }[]): string =>
  new Intl.ListFormat('en').format(people.map(({ name }) => `\u2068${name}\u2069`));

/** A heading, and what happens next. */
export interface Standing {
  heading: string;
  next: string;
  tone: 'ok' | 'warn' | 'info';
}

type Progress = Pick<LinkAnswer, 'status' | 'recipients' | 'sender'>;

function whileOpen({ recipients }: Progress, me: Recipient | undefined): Standing {
  const awaited = namesOf(recipients.filter(({ may_sign }) => may_sign));
  if (me?.state === 'signed')
    return {
      heading: 'You have signed',
      next:
        `Waiting for ${awaited}. ` +
        'We mail you when everyone has signed, so you can close this page.',
      tone: 'ok',
    };
  if (me?.may_sign) return { heading: 'It is your turn', next: 'Read, and sign.', tone: 'info' };
  return {
    heading: `Waiting for ${awaited}`,
    next: me
      ? 'We mail you when it is your turn. You can read the document meanwhile.'
      : 'The document is not finished until everyone has signed.',
    tone: 'info',
  };
}

/** `isFinished` is what the file itself shows. The server's word alone never makes it so. */
export function standingOf(request: Progress, who: Who | undefined, isFinished: boolean): Standing {
  const sender = namesOf([request.sender]);
  const decliners = request.recipients.filter(({ state }) => state === 'declined');
  const ended = (heading: string): Standing => ({
    heading,
    next: `Nobody can sign it now. ${sender} can send a new request.`,
    tone: 'warn',
  });
  switch (request.status) {
    case 'completed':
      if (!isFinished)
        return {
          heading: 'This file is not finished',
          next: `The service calls it completed, and the file does not show that. Tell ${sender}.`,
          tone: 'warn',
        };
      return {
        heading: 'Everyone has signed',
        next: 'Download your copy, and keep it.',
        tone: 'ok',
      };
    case 'declined':
      return ended(`${namesOf(decliners)} declined to sign`);
    case 'cancelled':
      return ended(`${sender} cancelled this request`);
    case 'expired':
      return ended('This request has expired');
    default:
      return whileOpen(request, recipientAt(request, who));
  }
}

export const dayOf = (time: string): string =>
  new Date(time).toLocaleDateString(undefined, { dateStyle: 'medium' });

/** One signer's state, for the list of all. */
export function stateOf({ state, may_sign, signed_at }: Recipient, isOpen: boolean): string {
  if (state === 'signed') return signed_at ? `Signed on ${dayOf(signed_at)}` : 'Signed';
  if (state === 'declined') return 'Declined';
  if (!isOpen) return 'Not signed';
  return may_sign ? 'Can sign now' : 'Signs later';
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
