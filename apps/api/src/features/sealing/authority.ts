import { createPrivateKey } from 'node:crypto';
import {
  issueCertificate,
  issueCrl,
  KEY_USAGE,
  readCertificateFile,
  type Certificate,
  type CertificateRequest,
  type Credential,
  type Issuer,
  type Signer,
  type Subject,
} from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import { yearsAfter, type KeyFile } from '../../platform/keys/key-file.ts';
import { freshSigner, localSigner } from '../../platform/keys/local-signer.ts';
import { wrongSetting } from '../../platform/settings/reader.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { readOperatorKey } from './operator-key.ts';

export const CRL_PATH = '/.well-known/free-sign-signing-ca.crl';

const MINUTE = 60_000;

export interface IssuedCredential extends Credential {
  notAfter: Date;
}

/** The deployment's certificate authority. */
export class Authority {
  private currentCrl?: { issuedAt: number; der: Promise<Uint8Array> };

  constructor(
    private readonly signer: Signer,
    /** The CA's own certificate, then any above it. */
    readonly chain: readonly [Certificate, ...Certificate[]],
    readonly mode: 'local-pem' | 'gcp-kms',
    /** From the authorities above ours. */
    readonly chainCrls: readonly Uint8Array[],
  ) {}

  /** The operator's own CA where the settings name one, and otherwise the one that was made at the first start. */
  static async open({ read }: Settings, { ca }: KeyFile): Promise<Authority> {
    const own = await readOperatorKey(read, 'SIGNING_CA');
    if (!own)
      return new Authority(
        localSigner(createPrivateKey(ca.key)),
        [readCertificateFile(ca.certificate)[0]!],
        'local-pem',
        [],
      );
    const [{ isAuthority, keyUsage = 0xff }] = own.chain;
    if (!isAuthority || !(keyUsage & KEY_USAGE.keyCertSign) || !(keyUsage & KEY_USAGE.crlSign)) {
      throw wrongSetting(
        'SIGNING_CA_CERT_FILE',
        "must name a CA's certificate that may sign certificates and revocation lists.",
      );
    }
    return new Authority(
      own.signer,
      own.chain,
      own.mode === 'gcp-kms' ? own.mode : 'local-pem',
      own.crls,
    );
  }

  private get issuer(): Issuer {
    const [{ subjectDer, keyId }] = this.chain;
    return { signer: this.signer, subjectDer, keyId };
  }

  /**
   * A fresh key with its certificate. The key lives as long as the result does, and is never stored.
   * The certificate lasts ten years, because Acrobat judges one from an unlisted CA by today's date.
   */
  async issue(purpose: CertificateRequest['purpose'], subject: Subject): Promise<IssuedCredential> {
    if (this.chain[0].notAfter < new Date())
      refuse('ca_unavailable', "The CA's certificate has expired. Tell the operator.");
    const signer = freshSigner();
    // Valid from a little earlier, for a timestamp authority whose clock is behind ours.
    const notBefore = new Date(Math.floor(Date.now() / 1000) * 1000 - 5 * MINUTE);
    const notAfter = new Date(
      Math.min(yearsAfter(notBefore, 10).getTime(), this.chain[0].notAfter.getTime()),
    );
    const certificate = await issueCertificate(
      { purpose, subject, spki: signer.spki, notBefore, notAfter },
      this.issuer,
    );
    return { signer, certificate, chain: this.chain.map(({ der }) => der), notAfter };
  }

  /** At most a minute old. It is always empty: a key that was dropped after one signature cannot be stolen. */
  crl(): Promise<Uint8Array> {
    const issuedAt = Date.now();
    if (!this.currentCrl || issuedAt - this.currentCrl.issuedAt > MINUTE) {
      const der = issueCrl(
        this.issuer,
        new Date(issuedAt),
        new Date(issuedAt + 30 * 24 * 60 * MINUTE),
      );
      der.catch(() => (this.currentCrl = undefined));
      this.currentCrl = { issuedAt, der };
    }
    return this.currentCrl.der;
  }
}
