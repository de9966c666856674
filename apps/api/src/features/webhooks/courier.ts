import {
  isAccepted,
  isGone,
  knownDelivery,
  NO_ORIGIN,
  type AttemptResult,
  type Delivery,
  type DeliverySubject,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Log } from '../../platform/observability/log.ts';
import { AddressGuard } from './address-guard.ts';
import { Deliveries } from './deliveries.ts';
import { payloadOf } from './payload.ts';
import { post, type Reply } from './post.ts';
import { signatureHeaders } from './signature.ts';
import { Webhooks } from './webhooks.ts';

interface AttemptOptions {
  /** The sender asked for it, so it goes whether or not it is due, and to a disabled webhook. */
  isByHand: boolean;
  stop?: AbortSignal;
}

/**
 * Makes attempts. Each begins with an event, so of several processes only one makes it, and none
 * holds a lock while an endpoint is slow. A crash repeats a message, and never loses one.
 */
@Injectable()
export class Courier {
  constructor(
    private readonly store: EventStore,
    private readonly webhooks: Webhooks,
    private readonly deliveries: Deliveries,
    private readonly guard: AddressGuard,
    private readonly secrets: Secrets,
    private readonly log: Log,
  ) {}

  /** Returns the delivery as it is afterwards. */
  async attempt(id: string, options: AttemptOptions): Promise<Delivery> {
    const { state, events } = await this.deliveries.execute(id, NO_ORIGIN, () => ({
      type: 'begin',
      now: now(),
      isByHand: options.isByHand,
    }));
    const delivery = knownDelivery(state);
    return events.length > 0 ? this.finish(delivery, options) : delivery;
  }

  /** For a delivery whose attempt this process has just begun. */
  async finish({ subject, attemptCount }: Delivery, options: AttemptOptions): Promise<Delivery> {
    const reply = await this.send(subject, options).catch((error: unknown): Reply => {
      this.log.error('A webhook could not be prepared, and will be tried again.', error);
      return { result: { failure: 'server_error' } };
    });
    await this.heed(subject.webhook_id, reply.result, options);
    const { state } = await this.deliveries.execute(subject.delivery_id, NO_ORIGIN, () => ({
      type: 'end',
      now: now(),
      attempt: attemptCount,
      jitter: Math.random(),
      ...reply,
    }));
    return knownDelivery(state);
  }

  private async send(subject: DeliverySubject, { isByHand, stop }: AttemptOptions): Promise<Reply> {
    const { webhook_id: webhookId, delivery_id: id, event } = subject;
    const webhook = await this.webhooks.load(webhookId);
    if (!webhook) return { result: { failure: 'webhook_removed' } };
    if (webhook.disabledAt && !isByHand) return { result: { failure: 'webhook_disabled' } };
    const { secret } = this.secrets.decrypt<{ secret: string }>(webhookId, webhook.encrypted);
    const stored = event ? await this.store.readSkeletons(event.request_id, 0, event.seq) : [];
    const skeletons = stored.map((each) => each.event);
    const body = JSON.stringify(payloadOf(subject, skeletons));
    const headers = { 'user-agent': 'FreeSign-Webhooks', ...signatureHeaders(secret, id, body) };
    return post(this.guard, { url: webhook.url, headers, body }, { stop });
  }

  /** An endpoint turns itself off with 410, and on by accepting what its sender sends by hand. */
  private async heed(id: string, result: AttemptResult, options: AttemptOptions): Promise<void> {
    const isWanted = options.isByHand && isAccepted(result);
    if (!isWanted && !isGone(result)) return;
    const type = isWanted ? 'enable' : 'disable';
    await this.webhooks.execute(id, NO_ORIGIN, () => ({ type, now: now() }));
  }
}
