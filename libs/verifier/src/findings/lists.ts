// Services on the EU's trusted lists. No sentence calls a signature qualified: that depends on its
// certificate and its device too, which are not examined.
import { day } from './day.ts';
import type { Finding, Plain, Sentences } from './finding.ts';

const PLAIN = {
  service_judged_at_claim:
    "No trusted timestamp confirms the signing time, so that is the signer's claim; the service " +
    'is approved today too.',
};

/** A service on a trusted list. */
export interface ListedService {
  /** The list's code for its country. */
  country: string;
  provider: string;
  service: string;
}

/** The parameters of each finding about trusted lists. `status` is the end of ETSI's URI. */
export interface ListParams extends Plain<typeof PLAIN> {
  certificate_listed: {
    listed: ListedService;
    status: string;
    revocation: Finding;
    caveats: Finding[];
  };
  timestamp_authority_listed: { listed: ListedService };
  service_not_yet_listed: { listed: ListedService; time: string; since: string };
  service_not_approved: { listed: ListedService; time: string; status: string };
  service_withdrawn_since: { listed: ListedService; since: string };
  list_stale: { country: string; since: string };
  lists_unavailable: { issuer: string; cause: Finding };
  vouched_for_by: { provider: string; country: string; names: string[] };
  caveat_seal_is_own_word: { name: string; sealed_for: string };
}

const STATUSES = new Map([
  ['recognisedatnationallevel', 'recognised at national level'],
  ['deprecatedatnationallevel', 'deprecated at national level'],
  ['undersupervision', 'under supervision'],
  ['supervisionincessation', 'supervision in cessation'],
  ['supervisionceased', 'supervision ceased'],
  ['supervisionrevoked', 'supervision revoked'],
  ['accreditationceased', 'accreditation ceased'],
  ['accreditationrevoked', 'accreditation revoked'],
  ['setbynationallaw', 'set by national law'],
  ['deprecatedbynationallaw', 'deprecated by national law'],
]);

/** Where the lists' codes are not ISO 3166's. */
const ISO_CODES = new Map([
  ['EL', 'GR'],
  ['UK', 'GB'],
]);

/** The English for findings about trusted lists. */
export const LISTS: Sentences<ListParams> = {
  ...PLAIN,
  certificate_listed: ({ listed, status, revocation, caveats }, say) =>
    [
      `The certificate chains to ${described(listed)}, with the status “${statusName(status)}” ` +
        'at the signing time.',
      ...[revocation, ...caveats].map(say),
    ].join(' '),
  timestamp_authority_listed: ({ listed }) => `The authority is ${described(listed)}.`,
  service_not_yet_listed: ({ listed, time, since }) =>
    `The certificate chains to ${described(listed)}, but only since ${day(since)}, and this was ` +
    `signed on ${day(time)}.`,
  service_not_approved: ({ listed, time, status }) =>
    `The certificate chains to ${described(listed)}, but on ${day(time)} its status was ` +
    `“${statusName(status)}”, so the list does not vouch for it.`,
  service_withdrawn_since: ({ listed, since }) =>
    `The certificate chains to ${described(listed)}, but its approval ended on ${day(since)}, ` +
    'and no trusted timestamp shows that this was signed before.',
  list_stale: ({ country, since }) =>
    `This copy of the trusted list of ${countryName(country)} is stale: a newer one was due on ` +
    `${day(since)}.`,
  lists_unavailable: ({ issuer, cause }, say) =>
    `The certificate was issued by “${issuer}”, which could not be looked up in the trusted ` +
    `lists, so the name in it is only a claim. ${say(cause)}`,
  vouched_for_by: ({ provider, country, names }) =>
    `“${provider}”, which is on the trusted list of ${countryName(country)}, vouches for ` +
    `${names.length === 1 ? `the name “${names.join()}”` : `${names.length} of the names`}.`,
  caveat_seal_is_own_word: ({ name, sealed_for }) =>
    `That this was sealed for “${sealed_for}” is only the word of “${name}”.`,
};

/** The country of a trusted list's code. A code that names none is given as it is. */
export function countryName(code: string, locale = 'en'): string {
  if (!/^[A-Z]{2}$/.test(code)) return code;
  return (
    new Intl.DisplayNames([locale], { type: 'region' }).of(ISO_CODES.get(code) ?? code) ?? code
  );
}

function described({ service, provider, country }: ListedService): string {
  return `“${service}”, a service of “${provider}” on the trusted list of ${countryName(country)}`;
}

function statusName(status: string): string {
  return STATUSES.get(status) ?? status;
}
