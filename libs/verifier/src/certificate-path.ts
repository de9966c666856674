import {
  equalBytes,
  isSameName,
  judgeNames,
  KEY_USAGE,
  OID,
  verifySignature,
  type Certificate,
} from '@freesign/crypto';
import { finding, type Finding } from './findings/finding.ts';

/** Certificates from a leaf upwards, each issued by the next. */
export interface CertificatePath {
  certificates: Certificate[];
  top: Certificate;
}

const QC_STATEMENTS = '1.3.6.1.5.5.7.1.3';
/** Any other critical extension restricts a certificate in a way that is not checked here. */
const UNDERSTOOD: string[] = [
  OID.basicConstraints,
  OID.keyUsage,
  OID.extendedKeyUsage,
  OID.subjectAltName,
  OID.nameConstraints,
  OID.certificatePolicies,
  QC_STATEMENTS,
];
/** Purposes that do not extend to documents: TLS, code, timestamps, OCSP. */
const OTHER_PURPOSE = /^1\.3\.6\.1\.5\.5\.7\.3\.[1389]$/;
/** Certificates that certify each other would otherwise make the search exponential. */
const MAX_SIGNATURE_CHECKS = 100;

/** The path that is only the certificate itself. */
export function pathOf(leaf: Certificate): CertificatePath {
  return { certificates: [leaf], top: leaf };
}

/** Whether the user trusts this very certificate. */
export function isRoot({ der }: Certificate, roots: readonly Certificate[]): boolean {
  return roots.some((root) => equalBytes(root.der, der));
}

/**
 * Every path from a certificate upwards, as far as signatures hold. A path ends at a root, or where
 * no issuer is found.
 */
export function pathsFrom(
  leaf: Certificate,
  roots: readonly Certificate[],
  others: readonly Certificate[],
): Promise<CertificatePath[]> {
  const known = withoutRepeats([...roots, ...others]);
  let checksLeft = MAX_SIGNATURE_CHECKS;

  async function continues(
    { certificates, top }: CertificatePath,
    issuer: Certificate,
  ): Promise<boolean> {
    const isCandidate =
      issuer.name === top.issuerName &&
      !certificates.some(({ spki }) => equalBytes(spki, issuer.spki)) &&
      isSameName(issuer.subjectDer, top.issuerDer);
    if (!isCandidate || checksLeft === 0) return false;
    checksLeft -= 1;
    const { holds } = await verifySignature(issuer.spki, top);
    return holds === true;
  }

  async function extend(path: CertificatePath): Promise<CertificatePath[]> {
    if (isRoot(path.top, roots)) return [path];
    const issuers: Certificate[] = [];
    for (const each of known) {
      if (await continues(path, each)) issuers.push(each);
    }
    if (issuers.length === 0) return [path];
    const paths: CertificatePath[] = [];
    for (const top of issuers) {
      const longer = { certificates: [...path.certificates, top], top };
      paths.push(...(await extend(longer)));
    }
    return paths;
  }

  return extend(pathOf(leaf));
}

function withoutRepeats(certificates: readonly Certificate[]): Certificate[] {
  const kept: Certificate[] = [];
  for (const certificate of certificates) {
    if (!kept.some(({ der }) => equalBytes(der, certificate.der))) kept.push(certificate);
  }
  return kept;
}

/** The first reason why a path does not vouch for its leaf at a time, if there is one. */
export function flawOf(
  { certificates }: CertificatePath,
  at: Date,
  isTimestamp: boolean,
): Finding | undefined {
  for (const [depth, certificate] of certificates.entries()) {
    const { name, notBefore, notAfter, criticalExtensions, purposes } = certificate;
    if (at < notBefore || at > notAfter) {
      return finding('certificate_out_of_date', {
        name,
        time: at.toISOString(),
        not_before: notBefore.toISOString(),
        not_after: notAfter.toISOString(),
      });
    }
    const isAnchor = depth === certificates.length - 1;
    if (!isAnchor && criticalExtensions.some((id) => !UNDERSTOOD.includes(id)))
      return finding('certificate_restricted', { name });

    const isForOtherPurposes = !isTimestamp && purposes?.every((id) => OTHER_PURPOSE.test(id));
    if (depth === 0 && (!maySign(certificate) || isForOtherPurposes))
      return finding('certificate_not_for_documents', { name });
    if (depth > 0 && (!mayIssue(certificate, depth) || (!isAnchor && isForOtherPurposes)))
      return finding('certificate_may_not_issue', { name });
  }
  return flawOfNames(certificates);
}

/** A CA's name constraints bind every certificate below it, whether it is a root or not. */
function flawOfNames(certificates: readonly Certificate[]): Finding | undefined {
  for (const [depth, certificate] of certificates.entries()) {
    // A CA that only renews its own key takes no new name (RFC 5280, 6.1.3).
    if (depth > 0 && isSameName(certificate.subjectDer, certificate.issuerDer)) continue;
    for (const authority of certificates.slice(depth + 1)) {
      const verdict = judgeNames(authority, certificate);
      if (verdict === 'unknown') return finding('certificate_restricted', { name: authority.name });
      if (verdict === 'forbidden') {
        const names = { name: certificate.name, authority: authority.name };
        return finding('certificate_name_not_permitted', names);
      }
    }
  }
  return undefined;
}

function maySign({ keyUsage = 0xff }: Certificate): boolean {
  return (keyUsage & (KEY_USAGE.digitalSignature | KEY_USAGE.nonRepudiation)) !== 0;
}

function mayIssue(certificate: Certificate, depth: number): boolean {
  const { isAuthority, maxPathLength = Infinity, keyUsage = 0xff } = certificate;
  if (!isAuthority || depth - 1 > maxPathLength) return false;
  return (keyUsage & KEY_USAGE.keyCertSign) !== 0;
}
