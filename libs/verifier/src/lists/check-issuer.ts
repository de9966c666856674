import { equalBytes, FreeSignError, type Certificate } from '@freesign/crypto';
import { isRoot, pathsFrom } from '../certificate-path.ts';
import {
  checkChain,
  type ChainMaterial,
  type ChainResult,
  type SigningTime,
} from '../check-chain.ts';
import { check } from '../coded-report.ts';
import { finding, findingOfError, type Finding } from '../findings/finding.ts';
import type { TrustListReport } from '../report.ts';
import type { ListIndex, Listing, LoadedLists } from './list-index.ts';
import { decidingOf, namesOf, standingOf, type Standing } from './standing.ts';

/** What there is for building a path, with the trusted lists. */
export interface IssuerMaterial extends ChainMaterial {
  lists?: () => Promise<LoadedLists>;
}

/** A chain's outcome, with the listed service that it leads to. */
export interface IssuerResult extends ChainResult {
  listed?: TrustListReport;
  /** For a timestamp's authority: how long the list vouches for the top of the path. */
  listedUntil?: Date;
  /** For a timestamp's authority: when the list withdrew it, which also cuts a term short. */
  withdrawnAt?: Date;
}

type Candidate = Listing & Standing;

/** Whether the user's roots vouch for a certificate, or else a service on a trusted list. */
export async function checkIssuer(
  leaf: Certificate | undefined,
  material: IssuerMaterial,
  time: SigningTime,
  isTimestamp = false,
): Promise<IssuerResult> {
  const unlisted = await checkChain(leaf, material, time, isTimestamp);
  if (!leaf || unlisted.isAnchored) return unlisted;
  const lists = await material.lists?.();
  if (!lists) return unlisted;
  // What else was found, such as a revocation, stands whatever a list says.
  const isOnlyUnknown = unlisted.check.finding.code === 'issuer_untrusted';
  if (lists instanceof FreeSignError) {
    const unknown = { issuer: leaf.issuerName, cause: findingOfError(lists) };
    if (!isOnlyUnknown) return unlisted;
    return { ...unlisted, check: check('warn', finding('lists_unavailable', unknown)) };
  }

  const candidates = (await listingsAbove(leaf, material, lists, isTimestamp)).flatMap((each) => {
    const standing = standingOf(each, time, isTimestamp, material.now);
    return standing ? [{ ...each, ...standing }] : [];
  });
  const result = await checkListed(leaf, material, time, isTimestamp, candidates);
  if (!result) return unlisted;
  // A listed key ends the path, and only the longer path shows that this key was revoked.
  const revocations = [unlisted.revokedAt, result.revokedAt].flatMap((each) => each ?? []);
  const [revokedAt] = revocations.sort((a, b) => a.getTime() - b.getTime());
  if (isOnlyUnknown || result.check.state === 'fail') return { ...result, revokedAt };
  return { ...unlisted, listed: result.listed };
}

/** The listed certificates that are named as issuers above a leaf, and the leaf's own listing. */
async function listingsAbove(
  leaf: Certificate,
  { certificates }: ChainMaterial,
  lists: ListIndex,
  isTimestamp: boolean,
): Promise<Listing[]> {
  const paths = await pathsFrom(leaf, [], certificates);
  const reached = new Set(paths.flatMap((path) => path.certificates));
  const issuers = [...reached].flatMap((each) =>
    lists.withSubject(each.issuerDer, each.issuerName),
  );
  const own = isTimestamp ? lists.withSubject(leaf.subjectDer, leaf.name) : [];
  return [...own, ...issuers];
}

/**
 * A path ends at the first listed key, so the nearest service decides: a withdrawn authority is not
 * saved by a listed root above it.
 */
async function checkListed(
  leaf: Certificate,
  material: ChainMaterial,
  time: SigningTime,
  isTimestamp: boolean,
  candidates: readonly Candidate[],
): Promise<IssuerResult | undefined> {
  const withKeyOf = ({ spki }: Certificate): Candidate[] =>
    candidates.filter(({ certificate }) => equalBytes(certificate.spki, spki));
  const attempt = async (anchors: readonly Candidate[]): Promise<IssuerResult | undefined> => {
    const roots = anchors.map(({ certificate }) => certificate);
    // A list names keys. Another certificate for a listed key must not lead past the listing.
    const certificates = material.certificates.filter(
      ({ spki }) => !roots.some((root) => equalBytes(root.spki, spki)),
    );
    const own = isTimestamp ? roots.filter(({ spki }) => equalBytes(spki, leaf.spki)) : [];
    const start = isRoot(leaf, own) ? leaf : (own[0] ?? leaf);
    const chain = await checkChain(start, { ...material, roots, certificates }, time, isTimestamp);
    if (!chain.path || !chain.isAnchored) return undefined;
    const standing = decidingOf(withKeyOf(chain.path.top));
    return standing && { ...judged(chain, standing), ...(isTimestamp && termOfListing(standing)) };
  };
  // A service that was listed only later says nothing against one above it that was listed then.
  const listedThen = candidates.filter(({ report }) => report.status_since !== null);
  const found = listedThen.length > 0 ? await attempt(listedThen) : undefined;
  return found ?? (listedThen.length < candidates.length ? attempt(candidates) : undefined);
}

function termOfListing({
  report,
  withdrawnAt,
}: Standing): Pick<IssuerResult, 'listedUntil' | 'withdrawnAt'> {
  const due = report.next_update ? new Date(report.next_update) : undefined;
  return { listedUntil: withdrawnAt ?? due, withdrawnAt };
}

function judged(chain: ChainResult, { report, objection }: Standing): IssuerResult {
  const result = { ...chain, listed: report };
  const found = chain.check.finding;
  if (found.code !== 'certificate_trusted') return result;
  if (objection) return { ...result, trusted: false, check: check('warn', objection) };

  const caveats: Finding[] = report.time_is_proven ? [] : [finding('service_judged_at_claim')];
  const vouching = finding('certificate_listed', {
    listed: namesOf(report),
    status: report.status,
    revocation: found.params.revocation,
    caveats: [...caveats, ...staleness(report)],
  });
  return { ...result, check: check('ok', vouching) };
}

/** Says so where the list was due for renewal. */
export function staleness({ stale, country, next_update }: TrustListReport): Finding[] {
  return stale && next_update ? [finding('list_stale', { country, since: next_update })] : [];
}
