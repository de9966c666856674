import { refuse, type Origin } from '@freesign/domain';
import type { NewWebhookAnswer, WebhooksAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Erasures } from '../../platform/events/erasures.ts';
import { newId, now } from '../../platform/events/ids.ts';
import { RateLimits, type Limit } from '../../platform/http/rate-limits.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import type { Sender } from '../senders/index.ts';
import { AddressGuard } from './address-guard.ts';
import { newSecret } from './signature.ts';
import { Webhooks, webhookView } from './webhooks.ts';

const MAX_WEBHOOKS = 10;
const ADDING: Limit = { name: 'add-webhook', hits: 60, seconds: 3600 };

/** From now on, the URL hears of the sender's requests. */
export class AddWebhook extends Command<NewWebhookAnswer> {
  constructor(readonly input: { sender: Sender; url: string; origin: Origin }) {
    super();
  }
}

@CommandHandler(AddWebhook)
export class AddWebhookHandler implements ICommandHandler<AddWebhook> {
  constructor(
    private readonly webhooks: Webhooks,
    private readonly guard: AddressGuard,
    private readonly limits: RateLimits,
    private readonly secrets: Secrets,
  ) {}

  async execute({ input: { sender, url, origin } }: AddWebhook): Promise<NewWebhookAnswer> {
    await this.limits.take({ limit: ADDING, subject: sender.hmac });
    const parsed = new URL(url);
    await this.guard.addressesOf(parsed);
    if ((await this.webhooks.listOf(sender)).length >= MAX_WEBHOOKS) {
      refuse('too_many_webhooks', `A sender can have ${MAX_WEBHOOKS} webhooks. Remove one first.`, {
        max: MAX_WEBHOOKS,
      });
    }
    const id = newId('whk');
    const secret = newSecret();
    const createdAt = now();
    await this.webhooks.start(id, origin, {
      type: 'add',
      now: createdAt,
      url: parsed.href,
      senderHmac: sender.hmac,
      encrypted: this.secrets.encrypt(id, { secret }),
    });
    return { ...webhookView(id, { url: parsed.href, createdAt }), secret };
  }
}

/** Destroys a webhook's URL and secret. Answers with the webhooks that are left. */
export class RemoveWebhook extends Command<WebhooksAnswer> {
  constructor(readonly input: { sender: Sender; webhookId: string }) {
    super();
  }
}

@CommandHandler(RemoveWebhook)
export class RemoveWebhookHandler implements ICommandHandler<RemoveWebhook> {
  constructor(
    private readonly webhooks: Webhooks,
    private readonly erasures: Erasures,
  ) {}

  async execute({ input: { sender, webhookId } }: RemoveWebhook): Promise<WebhooksAnswer> {
    await this.webhooks.mustBelongTo(webhookId, sender);
    await this.erasures.erase(webhookId, 'all', 'own');
    return { webhooks: await this.webhooks.listOf(sender) };
  }
}
