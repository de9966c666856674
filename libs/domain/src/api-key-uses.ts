import { secondsAfter, type Command, type Decider, type DomainEvent } from './decider.ts';
import { isSkeleton, type PersonErased } from './erasure.ts';
import { mustHold, unknownEvent } from './unreadable-event.ts';

/** A busy key would otherwise add an event with every call. */
const SECONDS_BETWEEN_RECORDS = 3600;

/** The last recorded use, by key id. */
export type KeyUses = Readonly<Record<string, string>>;
export type KeyUseCommand = Command<'use', { id: string }>;
export type KeyUseEvent = DomainEvent<'api_key.used', { key_id: string }> | PersonErased;

/** Whether a use at this time would be recorded. */
export function isNewUse(uses: KeyUses, id: string, now: string): boolean {
  const last = uses[id];
  return last === undefined || secondsAfter(last, SECONDS_BETWEEN_RECORDS) <= now;
}

function evolve(uses: KeyUses, event: KeyUseEvent): KeyUses {
  if (isSkeleton(event)) return uses;
  const { type } = event;
  switch (type) {
    case 'api_key.used':
      mustHold(event, { key_id: 'string' });
      return { ...uses, [event.data.key_id]: event.at };
    case 'person.erased':
      return {};
    default:
      return unknownEvent(type);
  }
}

/** When each of a sender's keys was last used, to within an hour. */
export const keyUsesDecider: Decider<KeyUses, KeyUseCommand, KeyUseEvent> = {
  initial: {},
  decide: (uses, { id, now }) =>
    isNewUse(uses, id, now) ? [{ type: 'api_key.used', at: now, data: { key_id: id } }] : [],
  evolve,
};
