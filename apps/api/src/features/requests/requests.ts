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
import type { Sender } from './senders.ts';

export interface Party {
  name: string;
  email: string;
}

/** The encrypted part of `request.created`. */
export interface Parties {
  title: string;
  sender: Party;
  recipients: Party[];
}

const SENDER_LINK = 'sender';

const noSuchLink = (): never =>
  refuse('invitation_not_found', 'This link opens nothing. Check that you have the whole of it.');

/** One stream for each request, named by its id; and who may open which. */
@Injectable()
export class Requests extends Streams<RequestState, RequestCommand, RequestEvent> {
  constructor(
    store: EventStore,
    private readonly secrets: Secrets,
  ) {
    super(store, requestDecider);
  }

  /** Someone else's request is answered as one that does not exist. */
  async ofSender(id: string, { hmac }: Sender): Promise<SigningRequest> {
    const request = await this.load(id);
    return knownRequest(request?.senderHmac === hmac ? request : undefined);
  }

  /** A recipient's link, or without one the sender's link to the receipt. */
  tokenOf({ id }: SigningRequest, recipient?: Recipient): string {
    return this.secrets.token(`${id}-${recipient?.linkId ?? SENDER_LINK}`);
  }

  async ofToken(
    token: string,
  ): Promise<{ request: SigningRequest; recipient: Recipient | undefined }> {
    const [id, linkId] = this.secrets.subjectOf(token)?.split('-') ?? [];
    if (!id || !linkId) return noSuchLink();
    const request = (await this.load(id)) ?? noSuchLink();
    return {
      request,
      recipient: linkId === SENDER_LINK ? undefined : recipientByLink(request, linkId),
    };
  }

  async ofInvitation(token: string): Promise<{ request: SigningRequest; recipient: Recipient }> {
    const { request, recipient } = await this.ofToken(token);
    return { request, recipient: recipient ?? noSuchLink() };
  }

  /** With the addresses as they are after any correction. */
  partiesOf({ id, encrypted, recipients }: SigningRequest): Parties {
    const parties = this.secrets.decrypt<Parties>(id, encrypted);
    const corrected = ({ encryptedAddress }: Recipient): Partial<Party> =>
      encryptedAddress ? this.secrets.decrypt(id, encryptedAddress) : {};
    return {
      ...parties,
      recipients: recipients.map((recipient, i) => ({
        ...parties.recipients[i]!,
        ...corrected(recipient),
      })),
    };
  }

  reasonOf({ id }: SigningRequest, { encryptedReason }: Recipient): string | null {
    return encryptedReason
      ? this.secrets.decrypt<{ reason: string }>(id, encryptedReason).reason
      : null;
  }

  receiptOf({ id }: SigningRequest, { encrypted }: SigningRequest['completions'][number]): Receipt {
    return this.secrets.decrypt<{ receipt: Receipt }>(id, encrypted).receipt;
  }
}
