import { createPrivateKey } from 'node:crypto';
import {
  equalBytes,
  issueCertificate,
  issueCrl,
  KEY_USAGE,
  readCertificateFile,
  type Certificate,
  type CertificateRequest,
  type Credential,
  type Issuer,
  type RevocationList,
  type Signer,
  type Subject,
} from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import { yearsAfter, type BuiltInCa, type KeyFile } from '../../platform/keys/key-file.ts';
import { freshSigner, localSigner } from '../../platform/keys/local-signer.ts';
import { wrongSetting } from '../../platform/settings/reader.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { expiryInWords, firstToExpire, type Chain } from './expiry.ts';
import { readOperatorKey, type OperatorKey } from './operator-key.ts';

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

/** A certificate authority whose key this process has. The one that is injected signs today. */
export class Authority {
  /** Set once the events say so. */
  isWithdrawn = false;
  private currentCrl?: { issuedAt: number; der: Promise<Uint8Array> };

  constructor(
    private readonly signer: Signer,
    /** The CA's own certificate, then any above it. */
    readonly chain: Chain,
    readonly mode: 'local-pem' | 'gcp-kms',
    /** From the authorities above ours. */
    readonly chainCrls: readonly RevocationList[],
    readonly isBuiltIn = false,
  ) {}

  /** The operator's own CA where the settings name one, else the key file's newest. */
  static async open(settings: Settings, file: KeyFile): Promise<Authority> {
    const own = await Authority.fromSettings(settings, 'SIGNING_CA');
    return own ?? Authority.builtIn(file.later_cas?.at(-1) ?? file.ca);
  }

  static async fromSettings(
    { read }: Settings,
    prefix: 'SIGNING_CA' | 'PREVIOUS_CA',
  ): Promise<Authority | undefined> {
    const own = await readOperatorKey(read, prefix);
    return own && Authority.withKey(own, prefix);
  }

  static withKey(own: OperatorKey, prefix: 'SIGNING_CA' | 'PREVIOUS_CA'): Authority {
    if (!mayIssue(own.chain[0])) {
      throw wrongSetting(
        `${prefix}_CERT_FILE`,
        "must name a CA's certificate that may sign certificates and revocation lists.",
      );
    }
    const mode = own.mode === 'gcp-kms' ? 'gcp-kms' : 'local-pem';
    return new Authority(own.signer, own.chain, mode, own.crls);
  }

  static allBuiltIn({ ca, later_cas: later = [] }: KeyFile): Authority[] {
    return [ca, ...later].map((each) => Authority.builtIn(each));
  }

  private static builtIn(ca: BuiltInCa): Authority {
    const [certificate] = readCertificateFile(ca.certificate);
    if (!certificate) throw new Error("The key file lacks the CA's certificate.");
    const signer = localSigner(createPrivateKey(ca.key));
    return new Authority(signer, [certificate], 'local-pem', [], true);
  }

  hasKeyOf([certificate]: Chain): boolean {
    return equalBytes(certificate.spki, this.signer.spki);
  }

  /** The same key under another of its certificates, as after a renewal that kept the key. */
  under(chain: Chain): Authority {
    return new Authority(this.signer, chain, this.mode, this.chainCrls, this.isBuiltIn);
  }

  /** The certificate of the chain that ends first. Nothing that is issued lasts longer. */
  get limit(): Certificate {
    return firstToExpire(this.chain);
  }

  /** Refuses unless the CA can issue now, and for that many milliseconds more. */
  mustBeUsable(margin = 0): void {
    const { limit } = this;
    if (!this.isWithdrawn && limit.notAfter.getTime() > Date.now() + margin) return;
    const fault = this.isWithdrawn ? 'was withdrawn' : expiryInWords(limit);
    refuse(
      'ca_unavailable',
      `This service cannot sign: the certificate of its own CA ${fault}. ` +
        'Nothing is wrong with your file or address. Ask its operator to replace the CA.',
      { reason: 'certificate' },
    );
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
    this.mustBeUsable();
    const caNotAfter = this.limit.notAfter;
    const signer = freshSigner();
    const thisSecond = Math.floor(Date.now() / 1000) * 1000;
    const notBefore = new Date(thisSecond - BACKDATING);
    const fullTerm = yearsAfter(notBefore, CERTIFICATE_YEARS);
    const notAfter = fullTerm < caNotAfter ? fullTerm : caNotAfter;
    const certificate = await issueCertificate(
      { purpose, subject, spki: signer.spki, notBefore, notAfter },
      this.issuer,
    ).catch((error: unknown) => {
      // The next ceremony then has the key sign a new list, before it mails a code.
      this.currentCrl = undefined;
      throw error;
    });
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
