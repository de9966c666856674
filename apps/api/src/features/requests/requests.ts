import {
  carriageOf,
  Erased,
  erasedOn,
  knownRequest,
  mustStillExist,
  recipientByLink,
  refuse,
  refuseReplacedLink,
  requestDecider,
  SENDER,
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
import type { Parties } from './parties.ts';
import { readParties, whenErased } from './read-parties.ts';
import type { KeptEvents, KeptProof } from './request-kind.ts';

/** Whoever holds a link to a request. The sender's link has no recipient. */
export interface LinkHolder {
  request: SigningRequest;
  recipient: Recipient | undefined;
  /** The envelopes in which this link's holder signed. Undefined for the sender. */
  envelopeIds?: string[];
  /** Their address was corrected after they had signed. They keep only what they signed. */
  isReplaced?: boolean;
}

/** Whoever has a token of a carried request. */
export interface Visitor {
  request: SigningRequest;
  /** Whose personal token it is, as a mail's `to`. Undefined for the link that everyone shares. */
  who: number | undefined;
}

/** A recipient who holds their invitation's link. */
export interface Invitee extends LinkHolder {
  recipient: Recipient;
}

/** Stands in the sender's token where a recipient's has their link's id. */
const SENDER_LINK = 'sender';
/** Likewise for a person in copy, before their number. */
const COPY_LINK = 'copy';
/** Starts the id of a link that everyone shares. */
export const SHARED_LINK = 'shr';

function refuseLink(): never {
  refuse('invitation_not_found', 'This link opens nothing. Check that you have the whole of it.');
}

/** Whose personal link this is now, as a mail's `to`. */
function holderOf({ recipients }: SigningRequest, linkId: string): number | undefined {
  if (linkId === SENDER_LINK) return SENDER;
  if (linkId.startsWith(COPY_LINK)) return -Number(linkId.slice(COPY_LINK.length));
  return recipients.find((each) => each.linkId === linkId)?.position;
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
    // By the address, since the sender's keyed hash is gone with the event that had it.
    const isTheirs = request && this.partiesOf(request).sender.email === sender.email;
    return knownRequest(isTheirs ? request : undefined);
  }

  /** The token in a recipient's link, or without one in the sender's link to the receipt. */
  tokenOf(request: SigningRequest, recipient?: Pick<Recipient, 'linkId'>): string {
    return this.secrets.token(`${request.id}-${recipient?.linkId ?? SENDER_LINK}`);
  }

  /** The personal token of whom a mail's `to` names. */
  personalToken(request: SigningRequest, to: number): string {
    if (to < 0) return this.secrets.token(`${request.id}-${COPY_LINK}${-to}`);
    return this.tokenOf(request, request.recipients[to - 1]);
  }

  /** The token in the link that a carried request's sender delivers. */
  sharedToken(request: SigningRequest): string {
    return this.secrets.token(`${request.id}-${carriageOf(request).linkId}`);
  }

  /** The reverse of `tokenOf`. A shared token, or that of a person in copy, is refused. */
  async ofToken(token: string): Promise<LinkHolder> {
    const { request, linkId } = await this.resolve(token);
    if (linkId === SENDER_LINK) return { request, recipient: undefined };
    if (linkId.startsWith(SHARED_LINK) || linkId.startsWith(COPY_LINK)) refuseLink();
    const signed = (request.signedLinks ?? []).filter((each) => each.linkId === linkId);
    const [first] = signed;
    const recipient = first
      ? request.recipients[first.position - 1]
      : recipientByLink(request, linkId);
    return {
      request,
      recipient: recipient ?? refuseLink(),
      envelopeIds: signed.map(({ envelopeId }) => envelopeId),
      isReplaced: recipient?.linkId !== linkId,
    };
  }

  /** As `ofToken`, but only for a present recipient of a request that is passed by hand. */
  async ofInvitation(token: string): Promise<Invitee> {
    const { request, recipient, isReplaced } = await this.ofToken(token);
    if (!recipient) refuseLink();
    if (isReplaced) refuseReplacedLink();
    if (request.carriage) {
      refuse(
        'request_is_carried',
        "This request's file comes with its link. Open the sender's link, which has /d/ in it.",
      );
    }
    return { request, recipient };
  }

  /** Takes the shared token of a carried request, and the personal ones. */
  async ofVisitor(token: string): Promise<Visitor> {
    const { request, linkId } = await this.resolve(token);
    if (!request.carriage) refuseLink();
    if (linkId === request.carriage.linkId) return { request, who: undefined };
    if (linkId.startsWith(SHARED_LINK)) {
      refuse('link_replaced', 'The sender has replaced this link. Ask them for the new one.');
    }
    return { request, who: holderOf(request, linkId) ?? refuseReplacedLink() };
  }

  private async resolve(token: string): Promise<{ request: SigningRequest; linkId: string }> {
    const [id, linkId] = this.secrets.subjectOf(token)?.split('-') ?? [];
    if (!id || !linkId) refuseLink();
    const request = (await this.load(id)) ?? refuseLink();
    const who = holderOf(request, linkId);
    if (who !== undefined) mustStillExist(request, who);
    // Someone who signed at an address that was corrected later holds no place in the request.
    const erasedAt = request.erasedOwners?.[linkId];
    if (erasedAt && request.signedLinks?.some((each) => each.linkId === linkId)) {
      throw new Erased(erasedAt, "This person's part in the request");
    }
    return { request, linkId };
  }

  /** With the addresses as they are after any correction, and "erased on DATE" for who is gone. */
  partiesOf(request: SigningRequest): Parties {
    return readParties(request, this.secrets);
  }

  /** Why a recipient declined, or null if they have not, or were erased. */
  reasonOf(request: SigningRequest, { position, encryptedReason }: Recipient): string | null {
    if (!encryptedReason || request.erasure?.parties[position]) return null;
    return this.secrets.decrypt<{ reason: string }>(request.id, encryptedReason).reason;
  }

  /** What the party who disputes a turn wrote, or null if nobody does. */
  disputeReasonOf(request: SigningRequest): string | null {
    const { id, dispute, erasure } = request;
    if (!dispute) return null;
    const erasedAt = erasure?.parties[dispute.by];
    if (erasedAt || !dispute.encrypted) return erasedOn(erasedAt ?? whenErased(request));
    return this.secrets.decrypt<{ reason: string }>(id, dispute.encrypted).reason;
  }

  /** The receipt that was issued at one of the request's completions. Throws `Erased`. */
  receiptOf(request: SigningRequest, completion: SigningRequest['completions'][number]): Receipt {
    const erasedAt = request.erasure?.proofErasedAt;
    if (erasedAt || !completion.encrypted) {
      throw new Erased(erasedAt ?? whenErased(request), "This request's receipt");
    }
    return this.secrets.decrypt<{ receipt: Receipt }>(request.id, completion.encrypted).receipt;
  }

  /**
   * While the others can fetch their bundle: the events in it from before the erasure, by stream.
   */
  keptEventsOf({ id, erasure }: SigningRequest): KeptEvents | undefined {
    const encrypted = erasure?.proof?.encrypted;
    return encrypted ? this.secrets.decrypt<KeptProof>(id, encrypted).events : undefined;
  }
}
