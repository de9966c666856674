import { NO_ORIGIN, type AuditEvent, type WebhookType } from '@freesign/domain';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Database } from '../../platform/database/database.ts';
import { EventStore, type Position } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { isUnreadable } from '../../platform/events/unreadable.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { LISTING } from '../requests/index.ts';
import { Deliveries } from './deliveries.ts';
import { webhookTypeOf } from './payload.ts';
import { LIVING_KEYS } from './webhooks.ts';

const INTERVAL_MILLISECONDS = 300;

// One snapshot: where it has no webhook, nothing that the tables had seen by then is owed to one.
const PLACES = `
  SELECT EXISTS (${LIVING_KEYS}) AS "hasWebhooks",
    (SELECT position FROM checkpoints WHERE name = 'webhooks') AS own,
    (SELECT position FROM checkpoints WHERE name = 'tables') AS tables`;

const MOVE = `
  INSERT INTO checkpoints (name, position) VALUES ('webhooks', $2) ON CONFLICT (name)
  DO UPDATE SET position = $2 WHERE checkpoints.position IS NOT DISTINCT FROM $1`;

// Data keys, and no projection: one that is being rebuilt would leave webhooks out.
const LISTENERS = `
  SELECT request.stream AS request_id, webhook.stream AS webhook_id, webhook.created_at
  FROM data_keys AS request JOIN (${LIVING_KEYS}) AS webhook USING (address_hmac)
  WHERE request.stream = ANY($1) AND request.owner = '${LISTING}'`;

interface Places {
  hasWebhooks: boolean;
  own: Position;
  tables: Position;
}

interface Listener {
  request_id: string;
  webhook_id: string;
  created_at: string;
}

/**
 * Follows the events, and queues a delivery for each piece of news and each webhook of its sender.
 * A delivery's id follows from those two, so reading events again, as a second process or an
 * imported deployment does, queues nothing twice.
 */
@Injectable()
export class QueueJob implements OnApplicationBootstrap {
  constructor(
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly deliveries: Deliveries,
    private readonly secrets: Secrets,
  ) {}

  onApplicationBootstrap(): void {
    this.jobs.every('webhook queue', INTERVAL_MILLISECONDS, async (signal) => {
      let hasMore = true;
      while (hasMore && !signal.aborted) hasMore = await this.readOn();
    });
  }

  /** Returns whether more events wait. */
  private async readOn(): Promise<boolean> {
    const [places] = await this.database.run<Places>('webhook-places', PLACES);
    if (!places) return false;
    if (!places.hasWebhooks) {
      await this.move(places.own, places.tables);
      return false;
    }
    const batch = await this.store.readAll(places.own);
    await this.queueAll(batch.events.map(({ event }) => event));
    await this.move(batch.after, batch.position);
    return !batch.isLast;
  }

  private async move(from: Position, to: Position): Promise<void> {
    if (from !== to) await this.database.run('move-webhooks', MOVE, [from, to]);
  }

  private async queueAll(events: AuditEvent[]): Promise<void> {
    const news = events.flatMap((event) => {
      const type = webhookTypeOf(event);
      return type ? [{ event, type }] : [];
    });
    if (news.length === 0) return;
    const requestIds = news.map(({ event }) => event.envelope_id);
    const listeners = await this.database.run<Listener>('listeners', LISTENERS, [requestIds]);
    for (const { event, type } of news) {
      const owed = listeners.filter(
        (each) => each.request_id === event.envelope_id && each.created_at <= event.created_at,
      );
      await Promise.all(owed.map(({ webhook_id }) => this.queue(webhook_id, event, type)));
    }
  }

  private async queue(webhookId: string, event: AuditEvent, type: WebhookType): Promise<void> {
    const id = `msg_${this.secrets.hmac('delivery', webhookId, event.id).slice(0, 32)}`;
    const subject = {
      delivery_id: id,
      webhook_id: webhookId,
      type,
      timestamp: event.created_at,
      event: { request_id: event.envelope_id, seq: event.seq },
    };
    try {
      await this.deliveries.execute(id, NO_ORIGIN, () => ({ type: 'queue', now: now(), subject }));
    } catch (error) {
      // A stream that cannot be read exists, so the delivery was queued before.
      if (!isUnreadable(error)) throw error;
    }
  }
}
