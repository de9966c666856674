import { knownDelivery, NO_ORIGIN, type Delivery } from '@freesign/domain';
import type { DeliveryAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { perMinute, RateLimits } from '../../platform/http/rate-limits.ts';
import type { Sender } from '../senders/index.ts';
import { Courier } from './courier.ts';
import { Deliveries, deliveryView } from './deliveries.ts';
import { Webhooks } from './webhooks.ts';

const BY_HAND = perMinute('webhook-by-hand', 60);

/** Sends a delivery again, or without one a test, and waits for the endpoint's answer. */
export class SendByHand extends Command<DeliveryAnswer> {
  constructor(readonly input: { sender: Sender; webhookId: string; deliveryId?: string }) {
    super();
  }
}

@CommandHandler(SendByHand)
export class SendByHandHandler implements ICommandHandler<SendByHand> {
  constructor(
    private readonly webhooks: Webhooks,
    private readonly deliveries: Deliveries,
    private readonly courier: Courier,
    private readonly limits: RateLimits,
  ) {}

  async execute({ input: { sender, webhookId, deliveryId } }: SendByHand): Promise<DeliveryAnswer> {
    await this.webhooks.mustBelongTo(webhookId, sender);
    await this.limits.take({ limit: BY_HAND, subject: sender.hmac });
    const sending = deliveryId ? this.resend(webhookId, deliveryId) : this.test(webhookId);
    return deliveryView(await sending);
  }

  private async resend(webhookId: string, id: string): Promise<Delivery> {
    const delivery = await this.deliveries.load(id);
    knownDelivery(delivery?.subject.webhook_id === webhookId ? delivery : undefined);
    return this.courier.attempt(id, { isByHand: true });
  }

  private async test(webhookId: string): Promise<Delivery> {
    const id = newId('msg');
    const at = now();
    const begun = await this.deliveries.start(id, NO_ORIGIN, {
      type: 'queue',
      now: at,
      subject: { delivery_id: id, webhook_id: webhookId, type: 'webhook.test', timestamp: at },
    });
    return this.courier.finish(knownDelivery(begun), { isByHand: true });
  }
}
