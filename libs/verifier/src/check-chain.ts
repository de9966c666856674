import {
  equalBytes,
  isSameName,
  KEY_USAGE,
  OID,
  verifySignature,
  type Certificate,
  type RevocationSource,
} from '@freesign/crypto';
import { check, type Check } from './report.ts';

export interface ChainMaterial {
  roots: readonly Certificate[];
  certificates: readonly Certificate[];
  revocationData: readonly RevocationSource[];
}

export interface ChainResult {
  check: Check;
  trusted: boolean;
  hasRevocationData: boolean;
}

/** When it was signed: as a trusted authority attests, and as anyone claims. */
export interface SigningTime {
  proven: Date | undefined;
  claimed: Date | undefined;
}

/** A critical extension outside these restricts the certificate in a way that is not checked here, so it is not trusted. */
const UNDERSTOOD: string[] = [
  OID.basicConstraints,
  OID.keyUsage,
  OID.extendedKeyUsage,
  OID.subjectAltName,
  OID.certificatePolicies,
  '1.3.6.1.5.5.7.1.3',
];
/** Purposes that do not extend to documents: TLS, code, timestamps, OCSP. */
const OTHER_PURPOSE = /^1\.3\.6\.1\.5\.5\.7\.3\.[1389]$/;

const day = (date: Date): string => date.toISOString().slice(0, 10);

/** Every path from a certificate upwards, as far as signatures hold. A path ends at a root, or where no issuer is found. */
async function pathsFrom(
  leaf: Certificate,
  { roots, certificates }: ChainMaterial,
): Promise<Certificate[][]> {
  const known = [...roots, ...certificates].filter(
    (each, i, all) => all.findIndex(({ der }) => equalBytes(der, each.der)) === i,
  );
  let budget = 100;
  const extend = async (path: Certificate[]): Promise<Certificate[][]> => {
    const top = path.at(-1)!;
    const isIssuer = async (issuer: Certificate): Promise<boolean> =>
      issuer.name === top.issuerName &&
      !path.some(({ spki }) => equalBytes(spki, issuer.spki)) &&
      isSameName(issuer.subjectDer, top.issuerDer) &&
      budget-- > 0 &&
      (await verifySignature(issuer.spki, top)).holds === true;
    if (isRoot(top, roots)) return [path];
    const issuers: Certificate[] = [];
    for (const each of known) if (await isIssuer(each)) issuers.push(each);
    const paths: Certificate[][] = [];
    for (const issuer of issuers) paths.push(...(await extend([...path, issuer])));
    return issuers.length ? paths : [path];
  };
  return extend([leaf]);
}

const isRoot = ({ der }: Certificate, roots: readonly Certificate[]): boolean =>
  roots.some((root) => equalBytes(root.der, der));

function flawOf(path: Certificate[], at: Date, isTimestamp: boolean): string | undefined {
  for (const [
    depth,
    {
      name,
      notBefore,
      notAfter,
      isAuthority,
      maxPathLength = Infinity,
      keyUsage = 0xff,
      purposes,
      criticalExtensions,
    },
  ] of path.entries()) {
    const [subject, isAnchor] = [`The certificate of “${name}”`, depth === path.length - 1];
    if (at < notBefore || at > notAfter)
      return `${subject} was not valid on ${day(at)}: it ran from ${day(notBefore)} to ${day(notAfter)}.`;
    if (!isAnchor && criticalExtensions.some((id) => !UNDERSTOOD.includes(id)))
      return `${subject} has a restriction that cannot be checked here.`;
    if (
      depth > 0 &&
      (!isAuthority || depth - 1 > maxPathLength || !(keyUsage & KEY_USAGE.keyCertSign))
    )
      return `${subject} may not issue such certificates.`;
    const signs =
      keyUsage & (KEY_USAGE.digitalSignature | KEY_USAGE.nonRepudiation) &&
      (isTimestamp || !purposes?.every((id) => OTHER_PURPOSE.test(id)));
    if (depth > 0 && !isAnchor && !isTimestamp && purposes?.every((id) => OTHER_PURPOSE.test(id)))
      return `${subject} may not issue such certificates.`;
    if (depth === 0 && !signs) return `${subject} is not one for signing documents.`;
  }
  return undefined;
}

export async function checkChain(
  leaf: Certificate | undefined,
  material: ChainMaterial,
  { proven, claimed }: SigningTime,
  isTimestamp = false,
): Promise<ChainResult> {
  if (!leaf)
    return {
      check: check('info', 'There is no certificate to check.'),
      trusted: false,
      hasRevocationData: false,
    };
  const at = proven ?? new Date();
  const paths = await pathsFrom(leaf, material);
  const anchored = paths.filter((path) => isRoot(path.at(-1)!, material.roots));
  const path = anchored.find((each) => !flawOf(each, at, isTimestamp)) ?? anchored[0] ?? paths[0]!;
  const statuses = await Promise.all(
    path.slice(1).map(async (issuer, i) => {
      const answers = material.revocationData.map((source) => source(path[i]!, issuer));
      return (await Promise.all(answers)).filter((status) => status !== undefined);
    }),
  );
  const hasRevocationData = statuses.length > 0 && statuses[0]!.length > 0;
  const result = (state: Check['state'], detail: string, trusted = false): ChainResult => ({
    check: check(state, detail),
    trusted,
    hasRevocationData,
  });

  const [revokedAt] = statuses
    .flat()
    .flatMap((status) => status.revokedAt ?? [])
    .sort((a, b) => a.getTime() - b.getTime());
  if (revokedAt && revokedAt <= (proven ?? claimed ?? at))
    return result(
      'fail',
      `Its certificate, or one above it, was revoked on ${day(revokedAt)}, before it was made.`,
    );
  // Whoever has an authority's key can put any time into a token.
  if (revokedAt && (!proven || isTimestamp))
    return result(
      'warn',
      `Its certificate, or one above it, was revoked on ${day(revokedAt)}, and no trusted timestamp shows that it was made before.`,
    );
  if (anchored.length === 0)
    return result(
      'warn',
      `The certificate was issued by “${leaf.issuerName}”, which is not among the issuers that you trust. The name in it is only a claim.`,
    );
  const flaw = flawOf(path, at, isTimestamp);
  if (flaw) return result('warn', flaw);
  const revocation = revokedAt
    ? `It was revoked later, on ${day(revokedAt)}.`
    : hasRevocationData
      ? 'The revocation data in the file does not list it.'
      : 'The file has no revocation data for it.';
  return result(
    'ok',
    `The certificate chains to “${path.at(-1)!.name}”, which you trust, and was valid on ${day(at)}. ${revocation}`,
    true,
  );
}
