import type { Certificate, RevocationList } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import type { SealAnswer } from '@freesign/evidence';
import { wrongSetting } from '../../platform/settings/reader.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Authority, IssuedCredential } from './authority.ts';
import { firstToExpire } from './expiry.ts';
import { readOperatorKey, type OperatorKey } from './operator-key.ts';

/** The organization's own certificate, under which a file can be sealed instead of the signer's. */
export class PlatformSeal {
  private constructor(
    /** Where the key is kept, or 'none' where the deployment makes no platform seals. */
    readonly mode: NonNullable<SealAnswer['seal_signer_mode']> | 'none',
    /** The name in the certificate. */
    readonly subject: string,
    private readonly authority: Authority,
    private readonly key: OperatorKey | undefined,
  ) {}

  static async open({ read, serviceName }: Settings, authority: Authority): Promise<PlatformSeal> {
    const key = await readOperatorKey(read, 'SEAL');
    const mode = read.choice('SEAL_SIGNER', [key?.mode ?? 'built-in', 'none']);
    if (key?.chain[0].isAuthority && key.chain.length > 1) {
      throw wrongSetting(
        'SEAL_CERT_FILE',
        "must name a document signer's certificate, not an authority's.",
      );
    }
    const subject = key?.chain[0].name ?? read.text('OPERATOR_NAME') ?? serviceName;
    return new PlatformSeal(mode, subject, authority, key);
  }

  /** The certificate with whose end no more seals can be made. */
  get limit(): Certificate | undefined {
    if (this.mode === 'none') return undefined;
    return this.key ? firstToExpire(this.key.chain) : this.authority.limit;
  }

  /** Whether signers may choose it. They are told before a code is mailed. */
  get isOffered(): boolean {
    if (this.mode === 'none') return false;
    // The built-in one ends with the CA, and that refusal names the cause.
    return !this.key || firstToExpire(this.key.chain).notAfter > new Date();
  }

  /** The revocation lists for the chain of the operator's certificate. */
  get crls(): RevocationList[] {
    return this.key?.crls ?? [];
  }

  /** The operator's key where the settings name one, and otherwise a fresh one under our CA. */
  async credential(): Promise<IssuedCredential> {
    if (this.mode === 'none') {
      refuse('variant_disabled', 'This deployment makes no platform seals. Use /seal.');
    }
    if (!this.key) {
      const subject = { commonName: this.subject, organization: this.subject };
      return this.authority.issue('document', subject);
    }
    const [certificate, ...above] = this.key.chain;
    if (!this.isOffered) {
      refuse(
        'ca_unavailable',
        "The organization's seal certificate has expired. Tell the operator.",
        { reason: 'certificate' },
      );
    }
    return {
      signer: this.key.signer,
      certificate,
      chain: above.map(({ der }) => der),
      notAfter: certificate.notAfter,
    };
  }
}
