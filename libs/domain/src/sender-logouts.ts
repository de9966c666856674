import type { Decider, DomainEvent } from './decider.ts';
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

export type LogoutEvent = DomainEvent<'sender.logged_out', object>;

function evolve({ count }: Logouts, { type, at }: LogoutEvent): Logouts {
  switch (type) {
    case 'sender.logged_out':
      return { count: count + 1, lastAt: at };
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
