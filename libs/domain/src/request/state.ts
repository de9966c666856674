import { refuse, secondsAfter } from '../decider.ts';
import type { Recorded } from '../envelope/state.ts';
import type { Completion, RequestEvent } from './events.ts';
import type { RequestField } from './fields.ts';

export const REQUEST_STATUSES = [
  'pending',
  'completed',
  'declined',
  'cancelled',
  'expired',
] as const;
export type RequestStatus = (typeof REQUEST_STATUSES)[number];

export interface Recipient {
  position: number;
  /** Changes when the address does, which ends the old link. */
  linkId: string;
  fields: RequestField[];
  /** Changes each time that their turn opens. Only an envelope of the newest counts. */
  turnId?: string;
  signed?: { envelopeId: string; finalSha256: string; at: string };
  /** The encrypted parts of the last correction, and of their refusal. */
  encryptedAddress?: string;
  encryptedReason?: string;
  hasSignedBefore?: boolean;
  hasDeclined?: boolean;
  isUnreachable?: boolean;
}

/** A mail that the events call for, and that has not gone out. `to` is a position, or 0 for the sender. */
export interface DueMail {
  id: number;
  to: number;
  kind:
    | 'invitation'
    | 'again'
    | 'reminder'
    | 'withdrawn'
    | 'undone'
    | Exclude<RequestStatus, 'pending'>;
}

export interface SigningRequest {
  id: string;
  documentSha256: string;
  senderHmac: string;
  createdAt: string;
  lifeSeconds: number;
  expiresAt: string;
  status: RequestStatus;
  encrypted?: string;
  recipients: Recipient[];
  /** Versions whose turn was done again, or had ended. */
  supersededHashes: string[];
  /** More than one where a turn was done again after completion. */
  completions: Recorded<Completion>[];
  /** Every envelope whose outcome is recorded. */
  envelopeIds: string[];
  outbox: DueMail[];
  mailCount: number;
}

export type RequestState = SigningRequest | undefined;

export const knownRequest = (state: RequestState): SigningRequest =>
  state ?? refuse('request_not_found', 'There is no such request.');

export const requestStatus = ({ status, expiresAt }: SigningRequest, now: string): RequestStatus =>
  status === 'pending' && now > expiresAt ? 'expired' : status;

export const nextRecipient = ({ recipients }: SigningRequest): Recipient | undefined =>
  recipients.find(({ signed }) => !signed);

/** The hash of the file that a recipient must be given, once those before them have signed. */
export const expectedHash = (
  { recipients, documentSha256 }: SigningRequest,
  position: number,
): string | undefined =>
  position === 1 ? documentSha256 : recipients[position - 2]?.signed?.finalSha256;

function withRecipient(
  request: SigningRequest,
  position: number,
  changes: Partial<Recipient>,
): SigningRequest {
  return {
    ...request,
    recipients: request.recipients.map((each) =>
      each.position === position ? { ...each, ...changes } : each,
    ),
  };
}

/** News replaces a call to sign that has not gone out yet. */
function withMail(
  request: SigningRequest,
  kind: DueMail['kind'],
  ...addressees: number[]
): SigningRequest {
  const kept = request.outbox.filter(
    (mail) => kind === 'reminder' || !['invitation', 'again', 'reminder'].includes(mail.kind),
  );
  const added = addressees.map((to, i) => ({ id: request.mailCount + i + 1, to, kind }));
  return { ...request, outbox: [...kept, ...added], mailCount: request.mailCount + added.length };
}

function reset(request: SigningRequest, position: number, at: string): SigningRequest {
  const waiting = request.status === 'pending' ? [nextRecipient(request)!.position] : [];
  const undone = request.recipients
    .slice(position - 1)
    .flatMap(({ signed }) => signed?.finalSha256 ?? []);
  const laterSigners = request.recipients
    .slice(position)
    .flatMap((each) => (each.signed ? each.position : []));
  return {
    ...withMail(
      withMail({ ...request, outbox: [] }, 'withdrawn', ...waiting),
      'undone',
      ...laterSigners,
    ),
    status: 'pending',
    expiresAt: secondsAfter(at, request.lifeSeconds),
    supersededHashes: [...request.supersededHashes, ...undone],
    recipients: request.recipients.map((each) =>
      each.position < position
        ? each
        : {
            ...each,
            signed: undefined,
            turnId: undefined,
            hasSignedBefore: each.hasSignedBefore || !!each.signed,
          },
    ),
  };
}

export function evolveRequest(
  state: RequestState,
  { type, data, at, encrypted }: RequestEvent,
): RequestState {
  if (type === 'request.created') {
    const {
      request_id: id,
      document_sha256: documentSha256,
      sender_hmac: senderHmac,
      life_seconds: lifeSeconds,
    } = data;
    const recipients = data.recipients.map(({ link_id, fields }, i) => ({
      position: i + 1,
      linkId: link_id,
      fields,
    }));
    const lists = {
      supersededHashes: [],
      completions: [],
      envelopeIds: [],
      outbox: [],
      mailCount: 0,
    };
    return {
      id,
      documentSha256,
      senderHmac,
      createdAt: at,
      lifeSeconds,
      expiresAt: secondsAfter(at, lifeSeconds),
      status: 'pending',
      encrypted,
      recipients,
      ...lists,
    };
  }
  const request = knownRequest(state);
  switch (type) {
    case 'turn.opened': {
      const kind = request.recipients[data.position - 1]!.hasSignedBefore ? 'again' : 'invitation';
      return withMail(
        withRecipient(request, data.position, { turnId: data.turn_id }),
        kind,
        data.position,
      );
    }
    case 'turn.signed': {
      const signed = { envelopeId: data.envelope_id, finalSha256: data.final_pdf_sha256, at };
      return {
        ...withRecipient(request, data.position, { signed }),
        envelopeIds: [...request.envelopeIds, data.envelope_id],
      };
    }
    case 'turn.ignored':
      return {
        ...request,
        envelopeIds: [...request.envelopeIds, data.envelope_id],
        supersededHashes: [...request.supersededHashes, data.final_pdf_sha256],
      };
    case 'turn.declined':
      return withMail(
        {
          ...withRecipient(request, data.position, {
            hasDeclined: true,
            encryptedReason: encrypted,
          }),
          status: 'declined',
        },
        'declined',
        0,
      );
    case 'turn.reset':
      return reset(request, data.position, at);
    case 'recipient.reminded':
      return withMail(request, 'reminder', data.position);
    case 'recipient.corrected':
      return withRecipient(request, data.position, {
        linkId: data.link_id,
        encryptedAddress: encrypted,
        turnId: undefined,
        hasSignedBefore: false,
        isUnreachable: false,
      });
    case 'request.cancelled':
      return withMail(
        { ...request, status: 'cancelled' },
        'cancelled',
        nextRecipient(request)!.position,
      );
    case 'request.expired':
      return withMail({ ...request, status: 'expired' }, 'expired', 0);
    case 'request.completed':
      return withMail(
        {
          ...request,
          status: 'completed',
          completions: [...request.completions, { ...data, at, encrypted }],
        },
        'completed',
        0,
        ...request.recipients.map(({ position }) => position),
      );
    default: {
      const to = request.outbox.find(({ id }) => id === data.mail_id)?.to ?? 0;
      return {
        ...withRecipient(request, to, { isUnreachable: type === 'mail.refused' }),
        outbox: request.outbox.filter(({ id }) => id !== data.mail_id),
      };
    }
  }
}
