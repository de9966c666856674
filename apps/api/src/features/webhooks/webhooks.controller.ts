import {
  deliveriesAnswer,
  deliveryAnswer,
  newWebhookAnswer,
  webhooksAnswer,
  type DeliveriesAnswer,
  type DeliveryAnswer,
  type NewWebhookAnswer,
  type WebhooksAnswer,
} from '@freesign/evidence';
import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Operation } from '../../platform/http/operation.ts';
import { CurrentSender, NeedsSender, type Sender } from '../senders/index.ts';
import { SendByHand } from './send-by-hand.command.ts';
import { AddWebhook, RemoveWebhook } from './webhook.commands.ts';
import { ListDeliveries, ListWebhooks } from './webhook.queries.ts';
import { AddWebhookBody, DeliveriesQuery, DeliveryPath, WebhookPath } from './webhooks.dto.ts';

@Controller()
export class WebhooksController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('api/senders/webhooks')
  @Operation({
    summary: "Have a URL told of this sender's requests, as Standard Webhooks specifies",
    answer: newWebhookAnswer,
    errors: [
      'webhook_address_not_allowed',
      'webhook_host_not_found',
      'too_many_webhooks',
      'rate_limited',
    ],
  })
  @NeedsSender()
  add(
    @Body() { url }: AddWebhookBody,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<NewWebhookAnswer> {
    return this.commands.execute(new AddWebhook({ sender, url, origin }));
  }

  @Get('api/senders/webhooks')
  @Operation({ summary: "List this sender's webhooks", answer: webhooksAnswer })
  @NeedsSender()
  list(@CurrentSender() sender: Sender): Promise<WebhooksAnswer> {
    return this.queries.execute(new ListWebhooks(sender));
  }

  @Delete('api/senders/webhooks/:webhook_id')
  @Operation({
    summary: 'Remove a webhook, and list those that are left',
    answer: webhooksAnswer,
    errors: ['webhook_not_found'],
  })
  @NeedsSender()
  remove(@Param() path: WebhookPath, @CurrentSender() sender: Sender): Promise<WebhooksAnswer> {
    return this.commands.execute(new RemoveWebhook({ sender, webhookId: path.webhook_id }));
  }

  @Get('api/senders/webhooks/:webhook_id/deliveries')
  @Operation({
    summary: "List a webhook's deliveries, newest first",
    answer: deliveriesAnswer,
    errors: ['webhook_not_found'],
  })
  @NeedsSender()
  deliveries(
    @Param() path: WebhookPath,
    @Query() { offset = 0 }: DeliveriesQuery,
    @CurrentSender() sender: Sender,
  ): Promise<DeliveriesAnswer> {
    return this.queries.execute(new ListDeliveries(sender, path.webhook_id, offset));
  }

  @Post('api/senders/webhooks/:webhook_id/test')
  @Operation({
    summary: 'Send a `webhook.test` now, and say how the endpoint answered',
    answer: deliveryAnswer,
    errors: ['webhook_not_found', 'rate_limited'],
  })
  @NeedsSender()
  test(@Param() path: WebhookPath, @CurrentSender() sender: Sender): Promise<DeliveryAnswer> {
    return this.commands.execute(new SendByHand({ sender, webhookId: path.webhook_id }));
  }

  @Post('api/senders/webhooks/:webhook_id/deliveries/:delivery_id/resend')
  @Operation({
    summary: 'Send a delivery again now, and say how the endpoint answered',
    answer: deliveryAnswer,
    errors: ['webhook_not_found', 'delivery_not_found', 'rate_limited'],
  })
  @NeedsSender()
  resend(@Param() path: DeliveryPath, @CurrentSender() sender: Sender): Promise<DeliveryAnswer> {
    const { webhook_id: webhookId, delivery_id: deliveryId } = path;
    return this.commands.execute(new SendByHand({ sender, webhookId, deliveryId }));
  }
}
