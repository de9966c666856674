// One address at which a sender wants to hear of their requests. Removing it is an erasure, so
// that its URL and its secret are destroyed.
import type { Command, Decider, DomainEvent } from '../decider.ts';
import { isSkeleton, type PersonErased } from '../erasure.ts';
import { mustHold, unknownEvent } from '../unreadable-event.ts';

export interface Webhook {
  url: string;
  createdAt: string;
  /** Holds the secret. */
  encrypted?: string;
  /** Since when the endpoint has said that it wants no more. */
  disabledAt?: string;
}

/** Nothing before it is added, and after it is erased. */
export type WebhookState = Webhook | undefined;

export type WebhookCommand =
  | Command<'add', { url: string; senderHmac: string; encrypted: string }>
  | Command<'disable'>
  | Command<'enable'>;

export type WebhookEvent =
  | DomainEvent<'webhook.added', { url: string; sender_hmac: string }>
  | DomainEvent<'webhook.disabled'>
  | DomainEvent<'webhook.enabled'>
  | PersonErased;

function decide(webhook: WebhookState, command: WebhookCommand): WebhookEvent[] {
  const at = command.now;
  switch (command.type) {
    case 'add': {
      const { url, senderHmac, encrypted } = command;
      return [{ type: 'webhook.added', at, data: { url, sender_hmac: senderHmac }, encrypted }];
    }
    case 'disable':
      return webhook && !webhook.disabledAt ? [{ type: 'webhook.disabled', at, data: {} }] : [];
    case 'enable':
      return webhook?.disabledAt ? [{ type: 'webhook.enabled', at, data: {} }] : [];
  }
}

function evolve(webhook: WebhookState, event: WebhookEvent): WebhookState {
  const { type } = event;
  switch (type) {
    case 'webhook.added':
      if (isSkeleton(event)) return undefined;
      mustHold(event, { url: 'string' });
      return { url: event.data.url, createdAt: event.at, encrypted: event.encrypted };
    case 'webhook.disabled':
      return webhook && { ...webhook, disabledAt: event.at };
    case 'webhook.enabled':
      return webhook && { ...webhook, disabledAt: undefined };
    case 'person.erased':
      return undefined;
    default:
      return unknownEvent(type);
  }
}

export const webhookDecider: Decider<WebhookState, WebhookCommand, WebhookEvent> = {
  initial: undefined,
  decide,
  evolve,
};
