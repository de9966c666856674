// What a listed service may vouch for, and when (ETSI TS 119 612, 5.5.1 and 5.5.4).
import {
  isApproved,
  isStale,
  periodAt,
  type ServicePeriod,
  type TrustedService,
} from '@freesign/trust';
import type { SigningTime } from '../check-chain.ts';
import { finding, type Finding } from '../findings/finding.ts';
import type { ListedService } from '../findings/lists.ts';
import type { TrustListReport } from '../report.ts';
import type { Listing } from './list-index.ts';

const FOR_SIGNERS = ['CA/QC', 'CA/PKC', 'NationalRootCA-QC'];
const FOR_TIME = ['TSA', 'TSA/QTST', 'TSA/TSS-QC', 'TSA/TSS-AdESQCandQES'];
const FOR_DOCUMENTS = ['ForeSignatures', 'ForeSeals'];

/** How a service stood when something was signed. */
export interface Standing {
  report: TrustListReport;
  /** Why it does not vouch. */
  objection: Finding | undefined;
  /** What it was listed for. */
  uses: string[];
  /** When its approval ended after that, unless it is approved again. */
  withdrawnAt: Date | undefined;
}

/** Whether a service is of the kind for signers, or for time, whatever its status. */
export function isOfKind({ type, uses }: ServicePeriod, isTimestamp: boolean): boolean {
  if (isTimestamp) return FOR_TIME.includes(type);
  const isOnlyForWebsites =
    uses.includes('ForWebSiteAuthentication') && !uses.some((use) => FOR_DOCUMENTS.includes(use));
  return FOR_SIGNERS.includes(type) && !isOnlyForWebsites;
}

/** How findings name a service. */
export function namesOf({ country, provider, service }: TrustListReport): ListedService {
  return { country, provider, service };
}

/** Nobody supervises the services of a closed list, so their approval ends with its last issue. */
function withClosure({ list, service }: Listing): TrustedService {
  if (list.next_update !== null) return service;
  const closedAt = new Date(list.issued_at);
  const before = service.history.filter(({ since }) => new Date(since) < closedAt);
  const [last] = before;
  if (!last || !isApproved(last)) return { ...service, history: before };
  const closure = { ...last, since: list.issued_at, status: 'withdrawn' };
  return { ...service, history: [closure, ...before] };
}

function withdrawalAfter({ history }: TrustedService, at: Date): Date | undefined {
  const [present] = history;
  if (present && isApproved(present)) return undefined;
  const first = history.findLast((period) => new Date(period.since) > at && !isApproved(period));
  return first && new Date(first.since);
}

/** Undefined where the service was not of the right kind at the signing time. */
export function standingOf(
  listing: Listing,
  { proven, claimed }: SigningTime,
  isTimestamp: boolean,
  now = new Date(),
): Standing | undefined {
  const { list } = listing;
  const service = withClosure(listing);
  const at = proven ?? claimed ?? now;
  const then = periodAt(service, at);
  const nearest = then ?? service.history.at(-1);
  if (!nearest || !isOfKind(nearest, isTimestamp)) return undefined;

  const report: TrustListReport = {
    country: list.country,
    provider: service.provider,
    service: service.name,
    type: nearest.type,
    status: then?.status ?? 'notlisted',
    status_since: then?.since ?? null,
    time_is_proven: proven !== undefined,
    stale: isStale(list, now),
    next_update: list.next_update,
  };
  const listed = namesOf(report);
  const objectionTo = (): Finding | undefined => {
    const time = at.toISOString();
    if (!then) return finding('service_not_yet_listed', { listed, time, since: nearest.since });
    if (!isApproved(then))
      return finding('service_not_approved', { listed, time, status: then.status });
    // A signer can claim any time, so a claim never brings back a service that has been withdrawn.
    const today = periodAt(service, now) ?? then;
    const isApprovedToday = isApproved(today) && isOfKind(today, isTimestamp);
    if (proven || isApprovedToday) return undefined;
    return finding('service_withdrawn_since', { listed, since: today.since });
  };
  const withdrawnAt = withdrawalAfter(service, at);
  return { report, objection: objectionTo(), uses: nearest.uses, withdrawnAt };
}

/** Whether two entries for one key say the same kind of thing, so that they must agree. */
function areRivals(a: Standing, b: Standing): boolean {
  const haveUseInCommon =
    a.uses.length + b.uses.length === 0 ||
    FOR_DOCUMENTS.some((use) => a.uses.includes(use) && b.uses.includes(use));
  return (
    a.report.country === b.report.country && a.report.type === b.report.type && haveUseInCommon
  );
}

/**
 * The entry that decides, of several for one key. One that vouches is enough, unless the same list
 * contradicts it (ETSI TS 119 615, 4.3.4 and 4.6.4).
 */
export function decidingOf(standings: readonly Standing[]): Standing | undefined {
  const worst = standings
    .filter(({ objection }) => !objection)
    .map((standing) => {
      const rivals = standings.filter((other) => areRivals(standing, other));
      const objecting = rivals.find(({ objection, report }) => objection && report.status_since);
      return (
        objecting ??
        rivals.find(({ objection, withdrawnAt }) => !objection && withdrawnAt) ??
        standing
      );
    });
  return worst.find(({ objection }) => !objection) ?? worst[0] ?? standings[0];
}
