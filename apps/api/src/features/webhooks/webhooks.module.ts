import { Module } from '@nestjs/common';
import { Settings } from '../../platform/settings/settings.ts';
import { SendersModule } from '../senders/index.ts';
import { AddressGuard } from './address-guard.ts';
import { Courier } from './courier.ts';
import { Deliveries } from './deliveries.ts';
import { DeliveryJob } from './delivery.job.ts';
import { QueueJob } from './queue.job.ts';
import { SendByHandHandler } from './send-by-hand.command.ts';
import { AddWebhookHandler, RemoveWebhookHandler } from './webhook.commands.ts';
import { ListDeliveriesHandler, ListWebhooksHandler } from './webhook.queries.ts';
import { WebhooksController } from './webhooks.controller.ts';
import { Webhooks } from './webhooks.ts';

/** Tells senders' programs what happens to their requests. */
@Module({
  imports: [SendersModule],
  controllers: [WebhooksController],
  providers: [
    {
      provide: AddressGuard,
      inject: [Settings],
      useFactory: ({ read }: Settings) => new AddressGuard(read),
    },
    Webhooks,
    Deliveries,
    Courier,
    QueueJob,
    DeliveryJob,
    AddWebhookHandler,
    RemoveWebhookHandler,
    SendByHandHandler,
    ListWebhooksHandler,
    ListDeliveriesHandler,
  ],
})
export class WebhooksModule {}
