import { fromBase64, readCertificate, sha256Hex, toBase64 } from '@freesign/crypto';
import {
  AUTHORITIES_STREAM,
  authorityRegistryDecider,
  NO_ORIGIN,
  type AuthorityCommand,
  type AuthorityEvent,
  type KnownAuthority,
} from '@freesign/domain';
import type { EventStore } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { Streams } from '../../platform/events/streams.ts';
import type { Secrets } from '../../platform/keys/secrets.ts';
import type { Chain } from './expiry.ts';

export interface RegisteredAuthority {
  sha256: string;
  chain: Chain;
  isWithdrawn: boolean;
}

export const fingerprintOf = ([certificate]: Chain): string => sha256Hex(certificate.der);

/** The events' record of every CA under which the deployment has signed. */
export class AuthorityRegistry {
  private readonly streams: Streams<KnownAuthority[], AuthorityCommand, AuthorityEvent>;
  /** By the chain's HMAC. */
  private readonly parsed = new Map<string, Chain>();

  constructor(
    store: EventStore,
    private readonly secrets: Secrets,
  ) {
    this.streams = new Streams(store, authorityRegistryDecider);
  }

  /** Newest first. A record that was not made with the deployment's secret is left out. */
  async all(): Promise<RegisteredAuthority[]> {
    const known = await this.streams.load(AUTHORITIES_STREAM);
    return known
      .filter(({ sha256, chain, chain_hmac }) => chain_hmac === this.hmac(sha256, chain))
      .map((each) => ({
        sha256: each.sha256,
        chain: this.chainOf(each),
        isWithdrawn: each.isWithdrawn,
      }))
      .reverse();
  }

  async record(certificates: Chain, { mayRestore = false } = {}): Promise<void> {
    const sha256 = fingerprintOf(certificates);
    const chain = certificates.map(({ der }) => toBase64(der));
    const authority = { sha256, chain, chain_hmac: this.hmac(sha256, chain) };
    await this.execute({ type: 'record', authority, mayRestore, now: now() });
  }

  async withdraw(sha256: string): Promise<void> {
    await this.execute({ type: 'withdraw', sha256, now: now() });
  }

  private async execute(command: AuthorityCommand): Promise<void> {
    await this.streams.execute(AUTHORITIES_STREAM, NO_ORIGIN, () => command);
  }

  private hmac(sha256: string, chain: string[]): string {
    return this.secrets.hmac('authority', sha256, ...chain);
  }

  private chainOf({ chain: encoded, chain_hmac }: KnownAuthority): Chain {
    const known = this.parsed.get(chain_hmac);
    if (known) return known;
    const [certificate, ...above] = encoded.map((each) => readCertificate(fromBase64(each)));
    if (!certificate) throw new Error('A recorded CA has no certificate.');
    const chain: Chain = [certificate, ...above];
    this.parsed.set(chain_hmac, chain);
    return chain;
  }
}
