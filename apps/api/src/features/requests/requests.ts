import {
  knownRequest,
  recipientByLink,
  refuse,
  requestDecider,
  type Recipient,
  type RequestCommand,
  type RequestEvent,
  type RequestState,
  type SigningRequest,
} from '@freesign/domain';
import type { Receipt } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { Streams } from '../../platform/events/streams.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import type { Sender } from '../senders/index.ts';
import { partyAt, type Parties, type Party } from './parties.ts';

/** Whoever holds a link to a request. The sender's link has no recipient. */
export interface LinkHolder {
  request: SigningRequest;
  recipient: Recipient | undefined;
}

/** A recipient who holds their invitation's link. */
export interface Invitee extends LinkHolder {
  recipient: Recipient;
}

/** Stands in the sender's token where a recipient's has their link's id. */
const SENDER_LINK = 'sender';
/** Likewise for a person in copy, before their number. */
const COPY_LINK = 'copy';

function refuseLink(): never {
  refuse('invitation_not_found', 'This link opens nothing. Check that you have the whole of it.');
}

/** One stream for each request, named by its id: who may open it, and its encrypted parts. */
@Injectable()
export class Requests extends Streams<RequestState, RequestCommand, RequestEvent> {
  constructor(
    store: EventStore,
    private readonly secrets: Secrets,
  ) {
    super(store, requestDecider);
  }

  /** Someone else's request is answered as one that does not exist. */
  async ofSender(id: string, sender: Sender): Promise<SigningRequest> {
    const request = await this.load(id);
    return knownRequest(request?.senderHmac === sender.hmac ? request : undefined);
  }

  /** The token in a recipient's link, or without one in the sender's link to the receipt. */
  tokenOf(request: SigningRequest, recipient?: Recipient): string {
    return this.secrets.token(`${request.id}-${recipient?.linkId ?? SENDER_LINK}`);
  }

  /** The personal token of whom a mail's `to` names. */
  personalToken(request: SigningRequest, to: number): string {
    if (to < 0) return this.secrets.token(`${request.id}-${COPY_LINK}${-to}`);
    return this.tokenOf(request, request.recipients[to - 1]);
  }

  /** The reverse of `tokenOf`. */
  async ofToken(token: string): Promise<LinkHolder> {
    const [id, linkId] = this.secrets.subjectOf(token)?.split('-') ?? [];
    if (!id || !linkId) refuseLink();
    const request = await this.load(id);
    if (!request) refuseLink();
    const recipient = linkId === SENDER_LINK ? undefined : recipientByLink(request, linkId);
    return { request, recipient };
  }

  /** As `ofToken`, but the sender's link is refused. */
  async ofInvitation(token: string): Promise<Invitee> {
    const { request, recipient } = await this.ofToken(token);
    if (!recipient) refuseLink();
    return { request, recipient };
  }

  /** With the addresses as they are after any correction. */
  partiesOf(request: SigningRequest): Parties {
    const original = this.secrets.decrypt<Parties>(request.id, request.encrypted);
    const recipients = request.recipients.map(({ position, encryptedAddress }) => {
      const party = partyAt(original, position);
      if (!encryptedAddress) return party;
      const { email } = this.secrets.decrypt<Pick<Party, 'email'>>(request.id, encryptedAddress);
      return { ...party, email };
    });
    return { ...original, recipients };
  }

  /** Why a recipient declined, or null if they have not. */
  reasonOf(request: SigningRequest, { encryptedReason }: Recipient): string | null {
    if (!encryptedReason) return null;
    return this.secrets.decrypt<{ reason: string }>(request.id, encryptedReason).reason;
  }

  /** What the party who disputes a turn wrote, or null if nobody does. */
  disputeReasonOf({ id, dispute }: SigningRequest): string | null {
    return dispute ? this.secrets.decrypt<{ reason: string }>(id, dispute.encrypted).reason : null;
  }

  /** The receipt that was issued at one of the request's completions. */
  receiptOf(request: SigningRequest, completion: SigningRequest['completions'][number]): Receipt {
    return this.secrets.decrypt<{ receipt: Receipt }>(request.id, completion.encrypted).receipt;
  }
}
