import type { Delivery } from '@freesign/domain';
import type { DeliveriesAnswer, WebhooksAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Projector } from '../../platform/events/projector.ts';
import type { Sender } from '../senders/index.ts';
import { deliveryView } from './deliveries.ts';
import { DeliveryRow } from './delivery.entities.ts';
import { Webhooks } from './webhooks.ts';

const PAGE_SIZE = 50;

export class ListWebhooks extends Query<WebhooksAnswer> {
  constructor(readonly sender: Sender) {
    super();
  }
}

@QueryHandler(ListWebhooks)
export class ListWebhooksHandler implements IQueryHandler<ListWebhooks> {
  constructor(private readonly webhooks: Webhooks) {}

  async execute({ sender }: ListWebhooks): Promise<WebhooksAnswer> {
    return { webhooks: await this.webhooks.listOf(sender) };
  }
}

/** One page of a webhook's deliveries, newest first. */
export class ListDeliveries extends Query<DeliveriesAnswer> {
  constructor(
    readonly sender: Sender,
    readonly webhookId: string,
    readonly offset: number,
  ) {
    super();
  }
}

@QueryHandler(ListDeliveries)
export class ListDeliveriesHandler implements IQueryHandler<ListDeliveries> {
  constructor(
    private readonly webhooks: Webhooks,
    private readonly projector: Projector,
  ) {}

  async execute({ sender, webhookId, offset }: ListDeliveries): Promise<DeliveriesAnswer> {
    await this.webhooks.mustBelongTo(webhookId, sender);
    const tables = await this.projector.current();
    const rows = await tables.find(DeliveryRow, {
      where: { webhook_id: webhookId },
      order: { happened_at: 'DESC', seq: 'DESC', id: 'ASC' },
      skip: offset,
      // One more than a page tells whether there is a next one.
      take: PAGE_SIZE + 1,
    });
    const page = rows.slice(0, PAGE_SIZE);
    return {
      deliveries: page.map(({ state }) => deliveryView(JSON.parse(state) as Delivery)),
      next_offset: rows.length > PAGE_SIZE ? offset + PAGE_SIZE : null,
    };
  }
}
