import { refuse, type Decider } from '../decider.ts';
import type { Completion, RequestEvent } from './events.ts';
import { evolveRequest } from './evolve.ts';
import { checkFields, type RequestField } from './fields.ts';
import {
  knownRequest,
  nextRecipient,
  requestStatus,
  type Recipient,
  type RequestState,
  type SigningRequest,
} from './state.ts';

type Command<Type extends string, Details = object> = { type: Type; now: string } & Details;

export type RequestCommand =
  | Command<
      'create',
      {
        id: string;
        documentSha256: string;
        senderHmac: string;
        lifeSeconds: number;
        recipients: { link_id: string; fields: RequestField[] }[];
        newTurnId: string;
        encrypted: string;
      }
    >
  | Command<
      'recordSignature',
      {
        turnId: string;
        envelopeId: string;
        finalSha256: string;
        /** Expiry is judged by this, since a crash can delay the record. */
        finalizedAt: string;
        newTurnId: string;
        completion?: Completion & { encrypted: string };
      }
    >
  | Command<'decline', { linkId: string; encrypted: string }>
  | Command<
      'correctAddress',
      { position: number; newLinkId: string; newTurnId: string; encrypted: string }
    >
  | Command<'redo', { position: number; newTurnId: string }>
  | Command<'recordMail', { mailId: number; wasRefused: boolean }>
  | Command<'remind'>
  | Command<'cancel'>
  | Command<'expire'>;

type Of<Type> = Extract<RequestCommand, { type: Type }>;

/** Returns the recipient whose turn it is. */
export function mustBePending(request: SigningRequest, now: string): Recipient {
  const status = requestStatus(request, now);
  return status === 'pending'
    ? nextRecipient(request)!
    : refuse('request_closed', `This request is ${status}.`);
}

export function recipientByLink({ recipients }: SigningRequest, linkId: string): Recipient {
  return (
    recipients.find((each) => each.linkId === linkId) ??
    refuse(
      'invitation_replaced',
      'The sender has replaced this invitation with one to another address.',
    )
  );
}

export function mustBeTurnOf(request: SigningRequest, recipient: Recipient, now: string): void {
  if (recipient.signed) refuse('already_signed', 'You have signed this already.');
  if (mustBePending(request, now) !== recipient)
    refuse(
      'not_your_turn',
      'Someone else signs before you. You will get a mail when it is your turn.',
    );
}

/** The recipient whose signature an envelope of this turn would be. */
export function holderOfTurn(
  request: SigningRequest,
  turnId: string,
  now: string,
): Recipient | undefined {
  const next = requestStatus(request, now) === 'pending' ? nextRecipient(request) : undefined;
  return next?.turnId === turnId ? next : undefined;
}

const recipientAt = ({ recipients }: SigningRequest, position: number): Recipient =>
  recipients[position - 1] ?? refuse('recipient_not_found', 'This request has no such recipient.');

const opened = (
  position: number,
  { newTurnId, now }: { newTurnId: string; now: string },
): RequestEvent => ({
  type: 'turn.opened',
  at: now,
  data: { position, turn_id: newTurnId },
});

function create(state: RequestState, command: Of<'create'>): RequestEvent[] {
  if (state) refuse('request_exists', 'A request with this id exists already.');
  const { id, documentSha256, senderHmac, lifeSeconds, recipients, now, encrypted } = command;
  checkFields(recipients.flatMap(({ fields }) => fields));
  const data = {
    request_id: id,
    document_sha256: documentSha256,
    sender_hmac: senderHmac,
    life_seconds: lifeSeconds,
    recipients,
  };
  return [{ type: 'request.created', at: now, data, encrypted }, opened(1, command)];
}

function recordSignature(request: SigningRequest, command: Of<'recordSignature'>): RequestEvent[] {
  const { envelopeId: envelope_id, now: at } = command;
  if (request.envelopeIds.includes(envelope_id)) return [];
  const { position } = holderOfTurn(request, command.turnId, command.finalizedAt) ?? {};
  if (!position)
    return [
      { type: 'turn.ignored', at, data: { envelope_id, final_pdf_sha256: command.finalSha256 } },
    ];
  const signed: RequestEvent = {
    type: 'turn.signed',
    at,
    data: { position, envelope_id, final_pdf_sha256: command.finalSha256 },
  };
  if (position < request.recipients.length) return [signed, opened(position + 1, command)];
  const { encrypted, ...data } = command.completion!;
  return [signed, { type: 'request.completed', at, data, encrypted }];
}

function decline(
  request: SigningRequest,
  { linkId, now, encrypted }: Of<'decline'>,
): RequestEvent[] {
  const recipient = recipientByLink(request, linkId);
  if (recipient.hasDeclined) return [];
  mustBeTurnOf(request, recipient, now);
  return [{ type: 'turn.declined', at: now, data: { position: recipient.position }, encrypted }];
}

function correctAddress(request: SigningRequest, command: Of<'correctAddress'>): RequestEvent[] {
  const { position, now, encrypted } = command;
  const next = mustBePending(request, now);
  if (recipientAt(request, position).signed)
    refuse('already_signed', 'This recipient has signed. Have their turn done again first.');
  const corrected: RequestEvent = {
    type: 'recipient.corrected',
    at: now,
    data: { position, link_id: command.newLinkId },
    encrypted,
  };
  return next.position === position ? [corrected, opened(position, command)] : [corrected];
}

/** The last signer's file can be lost too, so a completed request can be opened again. */
function redo(request: SigningRequest, command: Of<'redo'>): RequestEvent[] {
  const { position, now } = command;
  if (request.status !== 'completed') mustBePending(request, now);
  if (!recipientAt(request, position).signed)
    refuse('turn_not_done', 'This recipient has not signed yet.');
  return [{ type: 'turn.reset', at: now, data: { position } }, opened(position, command)];
}

const STEPS = {
  recordSignature,
  decline,
  correctAddress,
  redo,
  remind: (request: SigningRequest, { now }: Of<'remind'>): RequestEvent[] => [
    {
      type: 'recipient.reminded',
      at: now,
      data: { position: mustBePending(request, now).position },
    },
  ],
  cancel: (request: SigningRequest, { now }: Of<'cancel'>): RequestEvent[] =>
    request.status === 'cancelled'
      ? []
      : (mustBePending(request, now), [{ type: 'request.cancelled', at: now, data: {} }]),
  expire: (request: SigningRequest, { now }: Of<'expire'>): RequestEvent[] =>
    requestStatus(request, now) === request.status
      ? []
      : [{ type: 'request.expired', at: now, data: {} }],
  recordMail: (
    { outbox }: SigningRequest,
    { mailId, wasRefused, now }: Of<'recordMail'>,
  ): RequestEvent[] =>
    outbox.some(({ id }) => id === mailId)
      ? [{ type: wasRefused ? 'mail.refused' : 'mail.sent', at: now, data: { mail_id: mailId } }]
      : [],
};

export const requestDecider: Decider<RequestState, RequestCommand, RequestEvent> = {
  initial: undefined,
  evolve: evolveRequest,
  decide: (state, command) =>
    command.type === 'create'
      ? create(state, command)
      : STEPS[command.type](knownRequest(state), command as never),
};
