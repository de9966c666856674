import {
  refuse,
  webhookDecider,
  type Webhook,
  type WebhookCommand,
  type WebhookEvent,
  type WebhookState,
} from '@freesign/domain';
import type { WebhooksAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.ts';
import { EventStore } from '../../platform/events/event-store.ts';
import { Streams } from '../../platform/events/streams.ts';
import type { Sender } from '../senders/index.ts';

/** The keys of the webhooks that exist. A range, so that the index on `stream` serves it. */
export const LIVING_KEYS = `
  SELECT stream, address_hmac, created_at FROM data_keys
  WHERE stream BETWEEN 'whk_0' AND 'whk_g' AND erased_at IS NULL`;

const OF_SENDER = `${LIVING_KEYS} AND address_hmac = $1 ORDER BY created_at, stream`;

type WebhookView = WebhooksAnswer['webhooks'][number];

export function webhookView(id: string, { url, createdAt, disabledAt }: Webhook): WebhookView {
  return { id, url, created_at: createdAt, disabled_at: disabledAt ?? null };
}

/** One stream for each webhook, named by its id. None is ever served. */
@Injectable()
export class Webhooks extends Streams<WebhookState, WebhookCommand, WebhookEvent> {
  constructor(
    store: EventStore,
    private readonly database: Database,
  ) {
    super(store, webhookDecider);
  }

  async listOf(sender: Sender): Promise<WebhookView[]> {
    const views: WebhookView[] = [];
    for (const id of await this.idsOf(sender)) {
      const webhook = await this.load(id);
      if (webhook) views.push(webhookView(id, webhook));
    }
    return views;
  }

  /** Someone else's webhook is answered as one that does not exist. */
  async mustBelongTo(id: string, sender: Sender): Promise<void> {
    const ids = await this.idsOf(sender);
    if (!ids.includes(id)) refuse('webhook_not_found', 'You have no such webhook.');
  }

  private async idsOf({ hmac }: Sender): Promise<string[]> {
    const rows = await this.database.run<{ stream: string }>('own-webhooks', OF_SENDER, [hmac]);
    return rows.map(({ stream }) => stream);
  }
}
