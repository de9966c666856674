import { refuse, type Decider, type DomainEvent } from './decider.ts';

export const KEYS_STREAM = 'keys';

/** Public facts about a deployment's keys. */
export interface RegisteredKeys {
  secret_check: string;
  ca_sha256: string;
  issuer: string[];
  log: string[];
}

type Register = { keys: RegisteredKeys; source: string; now: string };

/** Keys may be added, by rotation, but never replaced or lost. */
export const keyRegistryDecider: Decider<
  RegisteredKeys | undefined,
  Register,
  DomainEvent<'keys.registered', RegisteredKeys>
> = {
  initial: undefined,
  evolve: (_, { data }) => data,
  decide(known, { keys, source, now }) {
    if (known && (known.secret_check !== keys.secret_check || known.ca_sha256 !== keys.ca_sha256)) {
      refuse(
        'keys_wrong',
        `${source} holds the keys of another deployment than this database's. Restore the right file.`,
      );
    }
    const roles = ['issuer', 'log'] as const;
    if (roles.some((role) => known?.[role].some((did, i) => keys[role][i] !== did))) {
      refuse(
        'keys_wrong',
        `${source} lacks a key that has been in use. Restore the file as it was after the last rotation.`,
      );
    }
    const isNews = roles.some((role) => keys[role].length !== known?.[role].length);
    return isNews ? [{ type: 'keys.registered', at: now, data: keys }] : [];
  },
};
