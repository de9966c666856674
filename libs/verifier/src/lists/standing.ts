// What a listed service may vouch for, and when (ETSI TS 119 612, 5.5.1 and 5.5.4).
import { isStale, periodAt, type ServicePeriod } from '@freesign/trust';
import type { SigningTime } from '../check-chain.ts';
import { finding, type Finding } from '../findings/finding.ts';
import type { ListedService } from '../findings/lists.ts';
import type { TrustListReport } from '../report.ts';
import type { Listing } from './list-index.ts';

/** All but the first two are from before July 2016. Any other status vouches for nothing. */
const IN_GOOD_STANDING = [
  'granted',
  'recognisedatnationallevel',
  'undersupervision',
  'supervisionincessation',
  'accredited',
  'setbynationallaw',
];
const FOR_SIGNERS = ['CA/QC', 'CA/PKC', 'NationalRootCA-QC'];
const FOR_TIME = ['TSA', 'TSA/QTST', 'TSA/TSS-QC', 'TSA/TSS-AdESQCandQES'];
const FOR_DOCUMENTS = ['ForeSignatures', 'ForeSeals'];

/** How a service stood when something was signed. */
export interface Standing {
  report: TrustListReport;
  /** Why it does not vouch. */
  objection: Finding | undefined;
  /** Until it was withdrawn, or else until the list's next update. */
  vouchesUntil: Date | undefined;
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

/** Undefined where the service was not of the right kind at the signing time. */
export function standingOf(
  { list, service }: Listing,
  { proven, claimed }: SigningTime,
  isTimestamp: boolean,
  now = new Date(),
): Standing | undefined {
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
    if (!IN_GOOD_STANDING.includes(then.status))
      return finding('service_not_approved', { listed, time, status: then.status });
    // A signer can claim any time, so a claim never brings back a service that has been withdrawn.
    const today = periodAt(service, now) ?? then;
    const isApprovedToday = IN_GOOD_STANDING.includes(today.status) && isOfKind(today, isTimestamp);
    if (proven || isApprovedToday) return undefined;
    return finding('service_withdrawn_since', { listed, since: today.since });
  };
  const withdrawal = service.history.findLast(
    ({ since, status }) => new Date(since) > at && !IN_GOOD_STANDING.includes(status),
  );
  const end = withdrawal?.since ?? list.next_update;
  return { report, objection: objectionTo(), vouchesUntil: end ? new Date(end) : undefined };
}
