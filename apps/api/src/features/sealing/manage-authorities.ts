// What the operator's `ca` commands do.
import { equalBytes, FreeSignError, readCertificateFile } from '@freesign/crypto';
import type { EventStore } from '../../platform/events/event-store.ts';
import { Keyring } from '../../platform/keyring/keyring.ts';
import { addCa } from '../../platform/keyring/rotate.ts';
import { existingKeyFile } from '../../platform/keys/key-file.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { AuthorityRegistry, fingerprintOf } from './authority-registry.ts';
import { Authority } from './authority.ts';
import { firstToExpire, isDue, type Chain } from './expiry.ts';
import { chainFrom } from './operator-key.ts';

/** One CA, as the operator is shown it. */
export interface AuthorityStatus {
  sha256: string;
  name: string;
  /** When its certificate, or one above it, ends. */
  expires_at: string;
  /** `signing` is the one that a server with these settings signs under. */
  state: 'signing' | 'published' | 'withdrawn';
  /** Whether it is the signing one, and should be replaced now. */
  due: boolean;
}

function statusOf(chain: Chain, state: AuthorityStatus['state']): AuthorityStatus {
  const limit = firstToExpire(chain);
  return {
    sha256: fingerprintOf(chain),
    name: chain[0].name,
    expires_at: limit.notAfter.toISOString(),
    state,
    due: state === 'signing' && isDue(limit),
  };
}

export class AuthorityManager {
  private constructor(
    private readonly settings: Settings,
    private readonly store: EventStore,
    private readonly registry: AuthorityRegistry,
    private readonly current: Authority,
  ) {}

  static async open(settings: Settings, store: EventStore): Promise<AuthorityManager> {
    // Opening the keyring alone would make new keys.
    existingKeyFile(settings.dataDir);
    const { file, secrets } = await Keyring.open(settings, store);
    const registry = new AuthorityRegistry(store, secrets);
    return new AuthorityManager(settings, store, registry, await Authority.open(settings, file));
  }

  /** The signing CA, then the others, newest first. */
  async status(): Promise<AuthorityStatus[]> {
    const all = await this.registry.all();
    const own = fingerprintOf(this.current.chain);
    const isWithdrawn = all.some((each) => each.sha256 === own && each.isWithdrawn);
    return [
      statusOf(this.current.chain, isWithdrawn ? 'withdrawn' : 'signing'),
      ...all
        .filter(({ sha256 }) => sha256 !== own)
        .map((each) => statusOf(each.chain, each.isWithdrawn ? 'withdrawn' : 'published')),
    ];
  }

  /** Makes a new built-in CA, which is published at once and signs from the next start on. */
  async replace(): Promise<AuthorityStatus> {
    if (!this.current.isBuiltIn) {
      throw new FreeSignError(
        'ca_from_settings',
        'The SIGNING_CA settings name the CA. To replace it, point them at the new key and ' +
          'certificate, and restart each server. The old one stays published.',
      );
    }
    // An earlier release kept no record of the CA that it signed under.
    if ((await this.registry.all()).length === 0) await this.registry.record(this.current.chain);
    const { file } = await addCa(this.settings, this.store);
    const { chain } = await Authority.open(this.settings, file);
    await this.registry.record(chain);
    return statusOf(chain, 'signing');
  }

  /** Publishes the CA whose certificate comes first in the file, with those above it. */
  async add(file: Uint8Array): Promise<AuthorityStatus> {
    const certificates = readCertificateFile(file);
    const [first] = certificates;
    if (!first?.isAuthority) {
      throw new FreeSignError('invalid_certificate', "The file's first certificate is not a CA's.");
    }
    const chain = await chainFrom(first, certificates);
    if (chain.length < certificates.length) {
      throw new FreeSignError(
        'invalid_certificate',
        "The file holds a certificate that is not in the first one's chain. Add one CA at a time.",
      );
    }
    await this.registry.record(chain, { mayRestore: true });
    return statusOf(chain, 'published');
  }

  /**
   * Stops publishing a CA. Returns the names of the published certificates through which its
   * signatures are trusted all the same: those with its key, or with a key above it.
   */
  async withdraw(sha256: string): Promise<string[]> {
    if (sha256 === fingerprintOf(this.current.chain)) {
      throw new FreeSignError('ca_in_use', 'This CA is the one that signs. Replace it first.');
    }
    await this.registry.withdraw(sha256);
    const all = await this.registry.all();
    const withdrawn = all.find((each) => each.sha256 === sha256)?.chain ?? [];
    const published = all.flatMap(({ chain, isWithdrawn }) => (isWithdrawn ? [] : chain));
    const vouching = [...this.current.chain, ...published].filter(({ spki }) =>
      withdrawn.some((each) => equalBytes(each.spki, spki)),
    );
    return [...new Set(vouching.map(({ name }) => name))];
  }
}
