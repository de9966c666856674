import type { Certificate, RevocationSource } from '@freesign/crypto';
import { flawOf, isRoot, pathOf, pathsFrom, type CertificatePath } from './certificate-path.ts';
import { findingOfRevocation, revocationOf } from './check-revocation.ts';
import { check, type CodedCheck } from './coded-report.ts';
import { finding, type Finding } from './findings/finding.ts';

/** The user's roots, and what the file offers for building a path to them. */
export interface ChainMaterial {
  roots: readonly Certificate[];
  certificates: readonly Certificate[];
  revocationData: readonly RevocationSource[];
  /** The time of the check, where it is not the present. */
  now?: Date;
}

/** Whether a certificate is trusted, and whether the file says anything of its revocation. */
export interface ChainResult {
  check: CodedCheck;
  trusted: boolean;
  /** The path that was judged. */
  path?: CertificatePath;
  /** Whether it ends at one of the roots. */
  isAnchored?: boolean;
  /** Whether the file has revocation data for all of it but its top. */
  isCovered?: boolean;
  /** When a certificate of it was first revoked. */
  revokedAt?: Date;
}

/** When it was signed: as a trusted authority attests, and as anyone claims. */
export interface SigningTime {
  proven: Date | undefined;
  claimed: Date | undefined;
}

/**
 * Whether a certificate leads to a trusted root, at the proven time or else today. That is not
 * enough for a timestamp's authority: `checkTimestamp` also asks how long it stayed so.
 */
export async function checkChain(
  leaf: Certificate | undefined,
  material: ChainMaterial,
  { proven, claimed }: SigningTime,
  isTimestamp = false,
): Promise<ChainResult> {
  if (!leaf) return { check: check('info', 'no_certificate'), trusted: false };
  const at = proven ?? material.now ?? new Date();
  const path = await bestPath(leaf, material, at, isTimestamp);
  const revocation = await revocationOf(path, material.revocationData);
  const result = (state: CodedCheck['state'], found: Finding): ChainResult => ({
    check: check(state, found),
    trusted: state === 'ok',
    path,
    isAnchored: isRoot(path.top, material.roots),
    isCovered: revocation.isCovered,
    revokedAt: revocation.revokedAt,
  });

  if (revocation.revokedAt) {
    const time = revocation.revokedAt.toISOString();
    if (revocation.revokedAt <= (proven ?? claimed ?? at))
      return result('fail', finding('revoked_before', { time }));
    if (!proven) return result('warn', finding('revoked_maybe_before', { time }));
  }
  if (!isRoot(path.top, material.roots))
    return result('warn', finding('issuer_untrusted', { issuer: leaf.issuerName }));
  const flaw = flawOf(path, at, isTimestamp);
  if (flaw) return result('warn', flaw);
  const trusted = finding('certificate_trusted', {
    root: path.top.name,
    time: at.toISOString(),
    revocation: findingOfRevocation(revocation, at),
  });
  return result('ok', trusted);
}

/** The longest-lived flawless path to a root; failing that, any path to a root; or any path. */
async function bestPath(
  leaf: Certificate,
  { roots, certificates }: ChainMaterial,
  at: Date,
  isTimestamp: boolean,
): Promise<CertificatePath> {
  const paths = await pathsFrom(leaf, roots, certificates);
  const anchored = paths.filter(({ top }) => isRoot(top, roots));
  const [flawless] = anchored
    .filter((path) => !flawOf(path, at, isTimestamp))
    .sort((a, b) => endOf(b) - endOf(a));
  return flawless ?? anchored[0] ?? paths[0] ?? pathOf(leaf);
}

function endOf({ certificates }: CertificatePath): number {
  return Math.min(...certificates.map(({ notAfter }) => notAfter.getTime()));
}
