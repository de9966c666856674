import { deliveryDecider, type AuditEvent, type Delivery } from '@freesign/domain';
import type { EntityManager } from 'typeorm';
import { saveRows } from '../../platform/database/database.ts';
import type { Projection } from '../../platform/events/projector.ts';
import { evolveRows } from '../../platform/events/state-rows.ts';
import { DeliveryRow } from './delivery.entities.ts';
import { WebhookDeliveries1797811200063 } from './delivery.migration.ts';

function rowOf(delivery: Delivery): DeliveryRow {
  const { subject, dueAt } = delivery;
  return {
    id: subject.delivery_id,
    webhook_id: subject.webhook_id,
    happened_at: subject.timestamp,
    seq: subject.event?.seq ?? 0,
    due_at: dueAt,
    state: JSON.stringify(delivery),
  };
}

async function apply(manager: EntityManager, events: readonly AuditEvent[]): Promise<void> {
  const ours = events.filter(({ envelope_id: stream }) => stream.startsWith('msg_'));
  const deliveries = await evolveRows(manager, DeliveryRow, deliveryDecider, ours);
  await saveRows(manager, DeliveryRow, deliveries.map(rowOf));
}

/** Keeps the table `webhook_deliveries`. */
export const deliveryProjection: Projection = {
  entities: [DeliveryRow],
  migrations: [WebhookDeliveries1797811200063],
  apply,
};
