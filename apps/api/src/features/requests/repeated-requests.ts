import { hashJson } from '@freesign/crypto';
import {
  knownRequest,
  requestDecider,
  toDomainEvent,
  type RequestEvent,
  type SigningRequest,
} from '@freesign/domain';
import type { RequestAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { DetailedError } from '../../platform/http/errors.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import type { Sender } from '../senders/index.ts';
import { RequestViews } from './request-views.ts';
import { Requests } from './requests.ts';

/** A call that may be a repeat. */
export interface Attempt {
  requestId: string;
  bodySha256: string;
}

/**
 * An idempotency key names its request's stream. So the event store lets only one call create it,
 * in whichever process, and nothing is kept beside the events that could be lost or expire.
 */
@Injectable()
export class RepeatedRequests {
  constructor(
    private readonly store: EventStore,
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly secrets: Secrets,
  ) {}

  attemptOf(sender: Sender, key: string, body: object): Attempt {
    return {
      requestId: `req_${this.secrets.hmac('idempotency', sender.email, key).slice(0, 32)}`,
      // Canonical JSON has no undefined.
      bodySha256: hashJson(JSON.parse(JSON.stringify(body)) as object),
    };
  }

  /** Undefined where the key is new. Refuses where it was used with another body. */
  async firstAnswer({ requestId, bodySha256 }: Attempt): Promise<RequestAnswer | undefined> {
    const request = await this.requests.load(requestId);
    if (!request) return undefined;
    if (this.requests.partiesOf(request).bodySha256 !== bodySha256) {
      throw new DetailedError(
        'idempotency_key_reused',
        `This Idempotency-Key made ${requestId} from another body. Use a new key.`,
        { request_id: requestId },
      );
    }
    // The first answer would name people who have since been erased.
    const isErased = request.erasure ?? request.keysErasedAt;
    return this.views.forSender(isErased ? request : await this.asCreated(requestId));
  }

  /** The events of one command share their time. */
  private async asCreated(id: string): Promise<SigningRequest> {
    const stored = await this.store.read(id);
    let state = requestDecider.initial;
    for (const { event, encrypted } of stored) {
      if (event.created_at !== stored[0]?.event.created_at) break;
      state = requestDecider.evolve(state, toDomainEvent<RequestEvent>(event, encrypted));
    }
    return knownRequest(state);
  }
}
