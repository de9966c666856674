import { equalBytes, type Certificate } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import { isOutage } from '../../platform/database/outage.ts';
import type { EventStore } from '../../platform/events/event-store.ts';
import type { Keyring } from '../../platform/keyring/keyring.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { AuthorityRegistry, fingerprintOf } from './authority-registry.ts';
import { Authority } from './authority.ts';
import type { Chain } from './expiry.ts';

/** Every certificate of some chains, each once, in their order. */
export function certificatesOf(chains: readonly Chain[]): Certificate[] {
  const all = chains.flat();
  return all.filter(({ der }, i) => all.findIndex((each) => equalBytes(each.der, der)) === i);
}

/** Today's CA and all the others, for whoever must trust what the deployment has ever signed. */
export class PublishedAuthorities {
  private lastRead: Chain[] = [];
  /** By fingerprint, so that each keeps its revocation list for a while. */
  private readonly listSigners = new Map<string, Authority | undefined>();

  private constructor(
    private readonly registry: AuthorityRegistry,
    private readonly current: Authority,
    /** Those whose keys this process has. */
    private readonly held: readonly Authority[],
  ) {
    this.listSigners.set(fingerprintOf(current.chain), current);
  }

  /** Records the CA before it signs anything, so that every process publishes it by then. */
  static async open(
    settings: Settings,
    { file, secrets }: Keyring,
    store: EventStore,
    current: Authority,
  ): Promise<PublishedAuthorities> {
    const registry = new AuthorityRegistry(store, secrets);
    const previous = await Authority.fromSettings(settings, 'PREVIOUS_CA');
    const named = previous ? [previous, current] : [current];
    // A built-in CA that has never signed is not recorded: its key lies in every backup.
    for (const { chain } of named) await registry.record(chain);
    const held = [...named, ...Authority.allBuiltIn(file)];
    const published = new PublishedAuthorities(registry, current, held);
    await published.chains();
    return published;
  }

  /**
   * This process's CA, then the others, newest first. They are read each time, since another
   * process may just have started under a new one.
   */
  async chains(): Promise<Chain[]> {
    try {
      const all = await this.registry.all();
      const own = fingerprintOf(this.current.chain);
      this.current.isWithdrawn = all.some((each) => each.sha256 === own && each.isWithdrawn);
      const others = all.filter((each) => each.sha256 !== own && !each.isWithdrawn);
      const first = this.current.isWithdrawn ? [] : [this.current.chain];
      this.lastRead = [...first, ...others.map(({ chain }) => chain)];
    } catch (error) {
      // Files can still be verified while the store is away, and nothing is signed meanwhile.
      if (!isOutage(error)) throw error;
    }
    return this.lastRead;
  }

  /** The fresh revocation list of the CA with this fingerprint. */
  async crl(sha256: string): Promise<Uint8Array> {
    const chain = (await this.chains()).find((each) => fingerprintOf(each) === sha256);
    if (!chain) refuse('ca_not_found', 'This service publishes no CA with this fingerprint.');
    const signer = this.listSignerFor(chain);
    if (!signer) {
      refuse(
        'crl_not_found',
        "This server does not have that CA's key. Each signed file holds the list of its day.",
      );
    }
    return signer.crl();
  }

  /** All the certificates, and a fresh list from each CA whose key is here. */
  async validationData(): Promise<{ certificates: Uint8Array[]; crls: Uint8Array[] }> {
    const chains = await this.chains();
    const signers = chains.flatMap((chain) => this.listSignerFor(chain) ?? []);
    const lists = await Promise.all(
      signers.map((each) =>
        // An earlier key may have been disabled in KMS, which must not stop today's work.
        each === this.current ? each.crl() : each.crl().catch(() => undefined),
      ),
    );
    return {
      certificates: certificatesOf(chains).map(({ der }) => der),
      crls: [
        ...lists.filter((list) => list !== undefined),
        ...signers.flatMap(({ chainCrls }) => chainCrls.map(({ der }) => der)),
      ],
    };
  }

  private listSignerFor(chain: Chain): Authority | undefined {
    const sha256 = fingerprintOf(chain);
    if (!this.listSigners.has(sha256)) {
      const holder = this.held.find((each) => each.hasKeyOf(chain));
      this.listSigners.set(sha256, holder?.under(chain));
    }
    return this.listSigners.get(sha256);
  }
}
