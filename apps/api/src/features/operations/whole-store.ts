// What the commands that go through the whole event store share.
import { FreeSignError } from '@freesign/crypto';
import { dataOf, KEYS_STREAM, type RegisteredKeys } from '@freesign/domain';
import type { StoredEvent } from '../../platform/events/event-store.ts';

/** Is told now and then how many events are done. */
export type OnProgress = (count: number) => void;

/** Every deployment has at least the event of its keys, so an empty store is the wrong store. */
export function emptyStoreError(): FreeSignError {
  return new FreeSignError('events_missing', 'The event store is empty. Check the settings.');
}

/** The keys that an event registers, if it is of the keys' stream. */
export function keysIn({ event }: StoredEvent): RegisteredKeys | undefined {
  if (event.envelope_id !== KEYS_STREAM) return undefined;
  return dataOf(event) as unknown as RegisteredKeys;
}
