import type {
  DeliveriesAnswer,
  DeliveryAnswer,
  NewWebhookAnswer,
  WebhooksAnswer,
} from '@freesign/evidence';
import type { Api } from './api.ts';

const PATH = '/api/senders/webhooks';

/**
 * A sender's webhooks. `bearer` is their token or an API key.
 *
 * @example const { secret } = await new SenderWebhooks(api, key).add('https://example.com/hook');
 */
export class SenderWebhooks {
  constructor(
    private readonly api: Api,
    private readonly bearer: string,
  ) {}

  /** Only this answer holds the secret. */
  add(url: string): Promise<NewWebhookAnswer> {
    return this.api.call('POST', PATH, { bearer: this.bearer, body: { url }, once: true });
  }

  list(): Promise<WebhooksAnswer> {
    return this.api.call('GET', PATH, { bearer: this.bearer });
  }

  async remove(id: string): Promise<void> {
    await this.api.delete(`${PATH}/${id}`, { bearer: this.bearer });
  }

  /** Newest first, 50 at a time. */
  deliveries(id: string, offset = 0): Promise<DeliveriesAnswer> {
    const path = `${PATH}/${id}/deliveries?offset=${offset}`;
    return this.api.call('GET', path, { bearer: this.bearer });
  }

  /** Waits for the endpoint. Its failure is no error here: see the answer's `status`. */
  test(id: string): Promise<DeliveryAnswer> {
    return this.send(`${id}/test`);
  }

  /** As `test`, with the same body and `webhook-id` as before. */
  resend(id: string, deliveryId: string): Promise<DeliveryAnswer> {
    return this.send(`${id}/deliveries/${deliveryId}/resend`);
  }

  private send(route: string): Promise<DeliveryAnswer> {
    return this.api.call('POST', `${PATH}/${route}`, { bearer: this.bearer, once: true });
  }
}
