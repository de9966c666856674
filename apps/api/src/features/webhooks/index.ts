export { deliveryProjection } from './delivery.projection.ts';
export { webhookKind } from './webhook.kind.ts';
export { WebhooksModule } from './webhooks.module.ts';
export { AddressGuard } from './address-guard.ts';
