import type { Decider, DomainEvent } from './decider.ts';
import type { PersonErased } from './erasure.ts';
import { unknownEvent } from './unreadable-event.ts';

/** A token names the count at which it was issued, so ending it depends on no clock. */
export interface Logouts {
  count: number;
  lastAt?: string;
}

export interface LogoutCommand {
  type: 'logOut';
  now: string;
}

export type LogoutEvent = DomainEvent<'sender.logged_out', object> | PersonErased;

function evolve(logouts: Logouts, { type, at }: LogoutEvent): Logouts {
  switch (type) {
    case 'sender.logged_out':
      return { count: logouts.count + 1, lastAt: at };
    case 'person.erased':
      // Erased logouts still count, or the tokens that they ended would work again.
      return logouts;
    default:
      return unknownEvent(type);
  }
}

/** How often a sender has logged out everywhere. */
export const logoutsDecider: Decider<Logouts, LogoutCommand, LogoutEvent> = {
  initial: { count: 0 },
  decide: (_, { now }) => [{ type: 'sender.logged_out', at: now, data: {} }],
  evolve,
};
