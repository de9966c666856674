import { refuse, type Command, type Decider, type DomainEvent, type OfType } from './decider.ts';
import { isSkeleton, type PersonErased } from './erasure.ts';
import { mustHold, unknownEvent } from './unreadable-event.ts';

const MAX_API_KEYS = 20;

/** A key with which a program acts for a sender. The key itself is kept nowhere. */
export interface ApiKey {
  id: string;
  name: string;
  sha256: string;
  createdAt: string;
  /** The sender's address. */
  encrypted?: string;
}

export type ApiKeyCommand =
  | Command<'create', { id: string; name: string; sha256: string; encrypted: string }>
  | Command<'end', { id: string }>;

export type ApiKeyEvent =
  | DomainEvent<'api_key.created', { key_id: string; name: string; key_sha256: string }>
  | DomainEvent<'api_key.ended', { key_id: string }>
  | PersonErased;

type Keys = readonly ApiKey[];

function create(keys: Keys, command: OfType<ApiKeyCommand, 'create'>): ApiKeyEvent[] {
  const { id, name, sha256, encrypted, now } = command;
  if (keys.length >= MAX_API_KEYS) {
    refuse('too_many_keys', `A sender can have ${MAX_API_KEYS} API keys. End one first.`, {
      max: MAX_API_KEYS,
    });
  }
  const data = { key_id: id, name, key_sha256: sha256 };
  return [{ type: 'api_key.created', at: now, data, encrypted }];
}

function end(keys: Keys, { id, now }: OfType<ApiKeyCommand, 'end'>): ApiKeyEvent[] {
  if (!keys.some((key) => key.id === id)) {
    refuse('key_not_found', 'You have no API key with this id. It may have been ended already.');
  }
  return [{ type: 'api_key.ended', at: now, data: { key_id: id } }];
}

function evolve(keys: Keys, event: ApiKeyEvent): Keys {
  if (isSkeleton(event)) return keys;
  const { type } = event;
  switch (type) {
    case 'api_key.created': {
      mustHold(event, { key_id: 'string', name: 'string', key_sha256: 'string' });
      const { key_id: id, name, key_sha256: sha256 } = event.data;
      return [...keys, { id, name, sha256, createdAt: event.at, encrypted: event.encrypted }];
    }
    case 'api_key.ended':
      mustHold(event, { key_id: 'string' });
      return keys.filter(({ id }) => id !== event.data.key_id);
    case 'person.erased':
      return [];
    default:
      return unknownEvent(type);
  }
}

/** The keys of one sender that still work. */
export const apiKeysDecider: Decider<Keys, ApiKeyCommand, ApiKeyEvent> = {
  initial: [],
  decide: (keys, command) =>
    command.type === 'create' ? create(keys, command) : end(keys, command),
  evolve,
};
