import { DELIVERY_FAILURES, WEBHOOK_TYPES } from '@freesign/domain';
import * as z from 'zod';
import { count, id, sha256Hex, time } from '../scalars.ts';

const webhook = z.object({
  id: id('whk'),
  url: z.string(),
  created_at: time,
  disabled_at: time
    .nullable()
    .describe('Since when it gets nothing, as it answered 410. A test that it accepts ends that.'),
});

/** A webhook that was just added. */
export const newWebhookAnswer = webhook.extend({
  secret: z.string().describe('For a Standard Webhooks library. It is shown only here.'),
});
export type NewWebhookAnswer = z.infer<typeof newWebhookAnswer>;

/** A sender's webhooks, oldest first. */
export const webhooksAnswer = z.object({ webhooks: z.array(webhook) });
export type WebhooksAnswer = z.infer<typeof webhooksAnswer>;

/** One message to one webhook, and how its last attempt ended. */
export const deliveryAnswer = z.object({
  id: id('msg').describe('Sent as the header `webhook-id`, in every attempt.'),
  type: z.enum(WEBHOOK_TYPES),
  timestamp: time,
  request_id: id('req').nullable().describe('Null for a test.'),
  status: z.enum(['pending', 'delivered', 'failed']),
  attempts: count,
  last_attempt_at: time.nullable(),
  response_status: count.nullable(),
  failure: z.enum(DELIVERY_FAILURES).nullable().describe('Why there was no HTTP status.'),
  next_attempt_at: time.nullable(),
});
export type DeliveryAnswer = z.infer<typeof deliveryAnswer>;

/** One page of a webhook's deliveries, newest first. */
export const deliveriesAnswer = z.object({
  deliveries: z.array(deliveryAnswer),
  next_offset: count.nullable(),
});
export type DeliveriesAnswer = z.infer<typeof deliveriesAnswer>;

/** The body that a webhook gets. It says how the request stood just after the event. */
export const webhookPayload = z.object({
  version: z.literal(1),
  type: z.enum(WEBHOOK_TYPES),
  timestamp: time,
  data: z.object({
    request_id: id('req').nullable().describe('Null for a test.'),
    position: count.nullable().optional().describe('Who opened, signed or declined.'),
    final_pdf_sha256: sha256Hex.optional(),
    confirmed: z.boolean().optional(),
    vouched_by: z
      .array(z.object({ role: z.enum(['signer', 'sender']), position: count.nullable(), at: time }))
      .optional()
      .describe('On whose word the final hash rests.'),
  }),
});
export type WebhookPayload = z.infer<typeof webhookPayload>;
