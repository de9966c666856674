import { refuse, type Decider, type DomainEvent } from './decider.ts';
import { mustHold, unknownEvent, unreadable } from './unreadable-event.ts';

/** The one stream that records every CA under which a deployment has signed. */
export const AUTHORITIES_STREAM = 'authorities';

/** Public facts about a CA. */
export interface RecordedAuthority {
  /** Of its certificate, in DER. */
  sha256: string;
  /** Its certificate, then any above it, in base64. */
  chain: string[];
  /** Under the deployment's secret, so that writing to the store alone makes no CA trusted. */
  chain_hmac: string;
}

export type KnownAuthority = RecordedAuthority & { isWithdrawn: boolean };

export type AuthorityCommand = { now: string } & (
  | { type: 'record'; authority: RecordedAuthority; mayRestore: boolean }
  | { type: 'withdraw'; sha256: string }
);

export type AuthorityEvent =
  | DomainEvent<'authority.recorded', RecordedAuthority>
  | DomainEvent<'authority.withdrawn', { sha256: string }>;

function decide(known: KnownAuthority[], command: AuthorityCommand): AuthorityEvent[] {
  const { sha256 } = command.type === 'record' ? command.authority : command;
  const before = known.find((each) => each.sha256 === sha256);
  const at = command.now;
  if (command.type === 'withdraw') {
    if (!before) {
      refuse('ca_unknown', 'No CA has this fingerprint. "freesign ca status" lists them.');
    }
    return before.isWithdrawn ? [] : [{ type: 'authority.withdrawn', at, data: { sha256 } }];
  }
  if (before?.isWithdrawn && !command.mayRestore) {
    refuse(
      'ca_withdrawn',
      `The CA ${sha256} was withdrawn. Use another, or take that back with "freesign ca add".`,
    );
  }
  const isNews = before?.chain_hmac !== command.authority.chain_hmac || before.isWithdrawn;
  return isNews ? [{ type: 'authority.recorded', at, data: command.authority }] : [];
}

function evolve(known: KnownAuthority[], event: AuthorityEvent): KnownAuthority[] {
  switch (event.type) {
    case 'authority.recorded': {
      mustHold(event, { sha256: 'string', chain: 'array', chain_hmac: 'string' });
      const { sha256, chain, chain_hmac } = event.data;
      const others = known.filter((each) => each.sha256 !== sha256);
      return [...others, { sha256, chain, chain_hmac, isWithdrawn: false }];
    }
    case 'authority.withdrawn': {
      const { sha256 } = event.data;
      if (!known.some((each) => each.sha256 === sha256)) unreadable(event, 'names no known CA');
      return known.map((each) => (each.sha256 === sha256 ? { ...each, isWithdrawn: true } : each));
    }
    default:
      return unknownEvent((event as { type: never }).type);
  }
}

/** The CAs, oldest first. One stays until it is withdrawn, and no start brings that one back. */
export const authorityRegistryDecider: Decider<KnownAuthority[], AuthorityCommand, AuthorityEvent> =
  { initial: [], decide, evolve };
