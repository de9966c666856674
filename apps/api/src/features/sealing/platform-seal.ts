import type { SealAnswer } from '@freesign/evidence';
import { refuse } from '@freesign/domain';
import { wrongSetting } from '../../platform/settings/reader.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Authority, IssuedCredential } from './authority.ts';
import { readOperatorKey, type OperatorKey } from './operator-key.ts';

/** The organization's own certificate, under which a file can be sealed in place of the signer's. */
export class PlatformSeal {
  private constructor(
    readonly mode: NonNullable<SealAnswer['seal_signer_mode']> | 'none',
    readonly subject: string,
    private readonly authority: Authority,
    private readonly key: OperatorKey | undefined,
  ) {}

  static async open({ read, serviceName }: Settings, authority: Authority): Promise<PlatformSeal> {
    const key = await readOperatorKey(read, 'SEAL');
    const found = key?.mode ?? 'built-in';
    const mode = read.choice('SEAL_SIGNER', [found, 'none']);
    if (key?.chain[0].isAuthority && key.chain.length > 1)
      throw wrongSetting(
        'SEAL_CERT_FILE',
        "must name a document signer's certificate, not an authority's.",
      );
    return new PlatformSeal(
      mode,
      key?.chain[0].name ?? read.text('OPERATOR_NAME') ?? serviceName,
      authority,
      key,
    );
  }

  get crls(): Uint8Array[] {
    return this.key?.crls ?? [];
  }

  async credential(): Promise<IssuedCredential> {
    if (this.mode === 'none')
      refuse('variant_disabled', 'This deployment makes no platform seals. Use /seal.');
    if (!this.key)
      return this.authority.issue('document', {
        commonName: this.subject,
        organization: this.subject,
      });
    const [certificate, ...above] = this.key.chain;
    if (certificate.notAfter < new Date())
      refuse(
        'ca_unavailable',
        "The organization's seal certificate has expired. Tell the operator.",
      );
    return {
      signer: this.key.signer,
      certificate,
      chain: above.map(({ der }) => der),
      notAfter: certificate.notAfter,
    };
  }
}
