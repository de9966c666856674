// Who is told of what. The choice is recorded as `mail.due`, so it can change without changing what
// stored events mean. In a request without terms, the first release's events call for their own
// mail (see evolve.ts), and this only adds what they leave out.
import { withoutResult } from './chores.ts';
import type { RequestEvent } from './events.ts';
import { isSender } from './evolve-carriage.ts';
import { copiesOf, everyParty, SENDER } from './outbox.ts';
import {
  awaitedRecipients,
  positionsOf,
  signersInOrder,
  type DueMail,
  type Recipient,
  type SigningRequest,
} from './state.ts';

type News = { kind: DueMail['kind']; to: number[]; about?: number };

/** The request before and after one command. */
type Change = { before: SigningRequest; after: SigningRequest };

/** The mail that a command's events call for. */
export function mailsFor(
  events: RequestEvent[],
  before: SigningRequest,
  after: SigningRequest,
): RequestEvent[] {
  return events.flatMap((event) => {
    const change = { before, after };
    const news = after.terms ? newsWithTerms(event, change) : newsWithoutTerms(event, change);
    return [...news, ...newsOfAnyRequest(event, change)]
      .filter(({ to }) => to.length > 0)
      .map((data): RequestEvent => ({ type: 'mail.due', at: event.at, data }));
  });
}

/** The sender needs no mail about what they have just done. */
const others = (recipients: readonly Recipient[]): number[] =>
  positionsOf(recipients.filter((each) => !each.isSender));

const hasEverSigned = ({ signed, hasSignedBefore }: Recipient): boolean =>
  signed !== undefined || hasSignedBefore === true;

/** Those who know of the request, or were about to act on it. */
const involvedIn = ({ recipients, carriage }: SigningRequest): Recipient[] =>
  recipients.filter(
    (each) => hasEverSigned(each) || each.turnId || carriage?.opened[each.position],
  );

function newsOfAnyRequest(event: RequestEvent, { before, after }: Change): News[] {
  switch (event.type) {
    case 'turn.reset': {
      const copies = before.status === 'completed' ? copiesOf(after) : [];
      const to = [...others(signersInOrder(after)), ...copies];
      return [{ kind: 'reopened', to, about: event.data.position }];
    }
    case 'request.restored':
      return [{ kind: 'restored', to: [...others(after.recipients), ...copiesOf(after)] }];
    case 'turn.disputed': {
      const to = isSender(after, event.data.by) ? [] : [SENDER];
      return [{ kind: 'disputed', to, about: event.data.position }];
    }
    case 'recipient.corrected': {
      // Whoever has the file was told to pass it to the old address.
      const { position } = event.data;
      const holders = signersInOrder(after).filter((each) => each.position === position - 1);
      return after.carriage ? [] : [{ kind: 'corrected', to: others(holders), about: position }];
    }
    case 'mail.refused':
      return bounces({ before, after });
    default:
      return [];
  }
}

/** Once for an address, and only while the request waits for its owner. */
function bounces({ before, after }: Change): News[] {
  const isNew = ({ position, isUnreachable }: Recipient): boolean =>
    isUnreachable === true && !before.recipients[position - 1]?.isUnreachable;
  const awaited = after.status === 'pending' ? awaitedRecipients(after) : [];
  return others(awaited.filter(isNew)).map((about) => ({ kind: 'bounced', to: [SENDER], about }));
}

function newsWithoutTerms(event: RequestEvent, { after }: Change): News[] {
  if (event.type !== 'request.cancelled') return [];
  const [awaited] = awaitedRecipients(after);
  const signers = after.recipients.filter((each) => each !== awaited && hasEverSigned(each));
  return [{ kind: 'cancelled', to: positionsOf(signers) }];
}

function newsWithTerms(event: RequestEvent, change: Change): News[] {
  const { after } = change;
  switch (event.type) {
    case 'turn.opened':
      return callToSign(event.data.position, change);
    case 'turn.signed':
      return progress(event.data.position, after);
    case 'request.reminded':
      return reminders(after);
    case 'turn.reset':
      return callsToWait(change);
    case 'turn.declined': {
      const { position } = event.data;
      const rest = involvedIn(after).filter((each) => each.position !== position);
      const sender = isSender(after, position) ? [] : [SENDER];
      return [{ kind: 'declined', to: [...sender, ...others(rest)], about: position }];
    }
    case 'request.cancelled':
      return [{ kind: 'cancelled', to: others(involvedIn(after)) }];
    case 'request.expired':
      return [{ kind: 'expired', to: [SENDER, ...others(after.recipients.filter(hasEverSigned))] }];
    case 'request.completed':
      return [{ kind: 'completed', to: everyParty(after) }];
    case 'files.expiring':
      return [{ kind: 'deleting', to: withoutResult(after) }];
    default:
      return [];
  }
}

/** Our mail has no key, so it is of use only once the sender has delivered the link. */
const mayHaveLink = ({ carriage }: SigningRequest, position: number): boolean =>
  !carriage || carriage.openedAt !== undefined || position in carriage.opened;

function callToSign(position: number, { before, after }: Change): News[] {
  const recipient = after.recipients[position - 1];
  if (!recipient || !mayHaveLink(after, position)) return [];
  // A sender is at the screen, unless it is someone else's signature that opens their turn.
  const signers = signersInOrder(after);
  const followsAnother =
    signers.length > signersInOrder(before).length && !signers.at(-1)?.isSender;
  if (recipient.isSender && !followsAnother) return [];
  return [{ kind: recipient.hasSignedBefore ? 'again' : 'invitation', to: [position] }];
}

/** Left out where another mail says as much: the completion, or the sender's own call to sign. */
function progress(position: number, request: SigningRequest): News[] {
  const isSenderNext = request.terms?.order === 'in_order' && isSender(request, position + 1);
  if (request.status !== 'pending' || isSender(request, position) || isSenderNext) return [];
  return [{ kind: 'signed', to: [SENDER], about: position }];
}

function reminders(request: SigningRequest): News[] {
  const awaited = others(awaitedRecipients(request));
  const reachable = awaited.filter((position) => mayHaveLink(request, position));
  return [
    { kind: 'reminder', to: reachable },
    { kind: 'unopened', to: reachable.length < awaited.length ? [SENDER] : [] },
  ];
}

/** To those whom a redo sets back, and whose turn it does not open. */
function callsToWait({ before, after }: Change): News[] {
  const mustWait = ({ position }: Recipient): boolean => {
    const now = after.recipients[position - 1];
    return !now?.signed && !now?.turnId;
  };
  return [
    { kind: 'withdrawn', to: others(awaitedRecipients(before).filter(mustWait)) },
    { kind: 'undone', to: others(signersInOrder(before).filter(mustWait)) },
  ];
}
