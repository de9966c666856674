import { refuse, type Decider, type DomainEvent } from './decider.ts';
import { mustHold, unknownEvent } from './unreadable-event.ts';

/** The one stream that records a deployment's keys. */
export const KEYS_STREAM = 'keys';

/** Public facts about a deployment's keys. */
export interface RegisteredKeys {
  secret_check: string;
  /** Of the first built-in CA. */
  ca_sha256: string;
  /** The same for each that replaced it, oldest first. */
  later_cas?: string[];
  issuer: string[];
  log: string[];
}

type Register = { keys: RegisteredKeys; source: string; now: string };
type Registered = DomainEvent<'keys.registered', RegisteredKeys>;

const ROLES = ['issuer', 'log', 'later_cas'] as const;

function mustKeep(known: RegisteredKeys, { keys, source }: Register): void {
  if (known.secret_check !== keys.secret_check || known.ca_sha256 !== keys.ca_sha256) {
    refuse(
      'keys_wrong',
      `${source} holds the keys of another deployment than this database's. ` +
        'Restore the right file.',
    );
  }
  if (ROLES.some((role) => known[role]?.some((name, i) => keys[role]?.[i] !== name))) {
    refuse(
      'keys_wrong',
      `${source} lacks a key that has been in use. ` +
        'Restore the file as it was after the last rotation.',
    );
  }
}

function decide(known: RegisteredKeys | undefined, command: Register): Registered[] {
  if (known) mustKeep(known, command);
  const { keys, now } = command;
  const isNews = ROLES.some((role) => keys[role]?.length !== known?.[role]?.length);
  return isNews ? [{ type: 'keys.registered', at: now, data: keys }] : [];
}

function evolve(_known: RegisteredKeys | undefined, event: Registered): RegisteredKeys {
  switch (event.type) {
    case 'keys.registered':
      mustHold(event, {
        secret_check: 'string',
        ca_sha256: 'string',
        issuer: 'array',
        log: 'array',
      });
      return event.data;
    default:
      return unknownEvent(event.type);
  }
}

/** Keys may be added, by rotation, but never replaced or lost. */
export const keyRegistryDecider: Decider<RegisteredKeys | undefined, Register, Registered> = {
  initial: undefined,
  decide,
  evolve,
};
