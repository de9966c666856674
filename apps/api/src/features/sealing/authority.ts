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

const MINUTE = 60_000;
const CRL_LIFE = 30 * 24 * 60 * MINUTE;
/** Long, because Acrobat judges a certificate from an unlisted CA by today's date. */
const CERTIFICATE_YEARS = 10;
/** A certificate is valid from a little earlier, for a timestamp authority with a slow clock. */
const BACKDATING = 5 * MINUTE;

/** A key with its certificate, and the time at which that ends. */
export interface IssuedCredential extends Credential {
  notAfter: Date;
}

function mayIssue({ isAuthority, keyUsage }: Certificate): boolean {
  if (!isAuthority) return false;
  const needed = KEY_USAGE.keyCertSign | KEY_USAGE.crlSign;
  return keyUsage === undefined || (keyUsage & needed) === needed;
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

  /** The operator's own CA where the settings name one, else the one made at the first start. */
  static async open({ read }: Settings, { ca }: KeyFile): Promise<Authority> {
    const own = await readOperatorKey(read, 'SIGNING_CA');
    if (!own) return Authority.builtIn(ca);
    if (!mayIssue(own.chain[0])) {
      throw wrongSetting(
        'SIGNING_CA_CERT_FILE',
        "must name a CA's certificate that may sign certificates and revocation lists.",
      );
    }
    const mode = own.mode === 'gcp-kms' ? 'gcp-kms' : 'local-pem';
    return new Authority(own.signer, own.chain, mode, own.crls);
  }

  private static builtIn(ca: KeyFile['ca']): Authority {
    const [certificate] = readCertificateFile(ca.certificate);
    if (!certificate) throw new Error("The key file lacks the CA's certificate.");
    return new Authority(localSigner(createPrivateKey(ca.key)), [certificate], 'local-pem', []);
  }

  get certificate(): Certificate {
    return this.chain[0];
  }

  private get issuer(): Issuer {
    const { subjectDer, keyId } = this.certificate;
    return { signer: this.signer, subjectDer, keyId };
  }

  /** A fresh key with its certificate. The key lives as long as the result, and is never stored. */
  async issue(purpose: CertificateRequest['purpose'], subject: Subject): Promise<IssuedCredential> {
    const caNotAfter = this.certificate.notAfter;
    if (caNotAfter < new Date()) {
      refuse('ca_unavailable', "The CA's certificate has expired. Tell the operator.");
    }
    const signer = freshSigner();
    const thisSecond = Math.floor(Date.now() / 1000) * 1000;
    const notBefore = new Date(thisSecond - BACKDATING);
    const fullTerm = yearsAfter(notBefore, CERTIFICATE_YEARS);
    const notAfter = fullTerm < caNotAfter ? fullTerm : caNotAfter;
    const certificate = await issueCertificate(
      { purpose, subject, spki: signer.spki, notBefore, notAfter },
      this.issuer,
    );
    return { signer, certificate, chain: this.chain.map(({ der }) => der), notAfter };
  }

  /**
   * The revocation list, at most a minute old. It is always empty: a key that was dropped after one
   * signature cannot be stolen.
   */
  crl(): Promise<Uint8Array> {
    const issuedAt = Date.now();
    if (!this.currentCrl || issuedAt - this.currentCrl.issuedAt > MINUTE) {
      const der = issueCrl(this.issuer, new Date(issuedAt), new Date(issuedAt + CRL_LIFE));
      this.currentCrl = { issuedAt, der };
      // A failure is not kept, so that the next caller tries again.
      der.catch(() => {
        this.currentCrl = undefined;
      });
    }
    return this.currentCrl.der;
  }
}
