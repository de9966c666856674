import { toBase64 } from '@freesign/crypto';
import { all, certificatesAt, isCritical, textAt, timeOf, type ListFile } from './list-file.ts';
import { isApproved, type ServicePeriod, type TrustedService } from './trusted-lists.ts';
import { attributeOf, isElement, textOf, type XmlElement } from './xml/tree.ts';

const ETSI =
  /^https?:\/\/uri\.etsi\.org\/TrstSvc\/(TrustedList\/)?(Svctype|Svcstatus|SvcInfoExt)\//;
/** Delivery, archiving and the like have no part in a signature's chain. */
const KEPT_TYPES = /^(CA\/|NationalRootCA-QC$|TSA($|\/)|Certstatus\/)/;
const USES = ['ForeSignatures', 'ForeSeals', 'ForWebSiteAuthentication'];
/** The standard's own. All but the first bear only on what is "qualified", or on who is liable. */
const KNOWN_EXTENSIONS = [
  'AdditionalServiceInformation',
  'Qualifications',
  'TakenOverBy',
  'ExpiredCertsRevocationInfo',
];
const MAX_NAME_LENGTH = 300;
const UNREADABLE_TIME = new Date(0).toISOString();

const shortened = (uri: string): string => uri.replace(ETSI, '').replace(/\/$/, '');

/** The English name, which the standard demands, or else the first. */
function nameAt(from: XmlElement, path: string): string {
  const names = all(from, `${path}/Name`);
  const english = names.find((name) => /^en\b/i.test(attributeOf(name, 'xml:lang') ?? ''));
  return textOf(english ?? names[0])
    .replace(/\s+/g, ' ')
    .slice(0, MAX_NAME_LENGTH);
}

function isUnderstood(extension: XmlElement): boolean {
  const parts = extension.children.filter(isElement);
  return !isCritical(extension) || parts.every(({ local }) => KNOWN_EXTENSIONS.includes(local));
}

const asUnknown = (period: ServicePeriod): ServicePeriod => ({ ...period, status: 'unknown' });

function periodOf(entry: XmlElement): ServicePeriod {
  const extensions = all(entry, 'ServiceInformationExtensions/Extension');
  const uses = extensions
    .flatMap((extension) => all(extension, 'AdditionalServiceInformation/URI'))
    .map((uri) => shortened(textOf(uri)));
  const period = {
    since: timeOf(textAt(entry, 'StatusStartingTime')) ?? UNREADABLE_TIME,
    status: shortened(textAt(entry, 'ServiceStatus')),
    type: shortened(textAt(entry, 'ServiceTypeIdentifier')),
    uses: USES.filter((use) => uses.includes(use)),
  };
  // A critical extension may restrict the status in any way.
  return extensions.every(isUnderstood) ? period : asUnknown(period);
}

/** Newest first. Where entries contradict each other, none of them approves. */
function historyOf(current: ServicePeriod, past: ServicePeriod[]): ServicePeriod[] {
  const entries = [current, ...past];
  // Without one period's start, the one before would seem to have lasted longer. The service is
  // still kept, or a listed root above it would vouch in its place.
  if (entries.some(({ since }) => since === UNREADABLE_TIME))
    return [asUnknown({ ...current, since: UNREADABLE_TIME })];

  const refusals = entries.filter((period) => !isApproved(period));
  const isContradicted = (period: ServicePeriod): boolean =>
    isApproved(period) &&
    refusals.some(({ since }) =>
      period === current ? since >= period.since : since === period.since,
    );
  const earlier = past
    .filter(({ since }) => since < current.since)
    .sort((a, b) => Date.parse(b.since) - Date.parse(a.since));
  return [current, ...earlier].map((each) => (isContradicted(each) ? asUnknown(each) : each));
}

function serviceOf(service: XmlElement, provider: XmlElement): TrustedService[] {
  const [present] = all(service, 'ServiceInformation');
  if (!present) return [];
  const current = periodOf(present);
  const past = all(service, 'ServiceHistory/ServiceHistoryInstance').map(periodOf);
  if (![current, ...past].some(({ type }) => KEPT_TYPES.test(type))) return [];
  const certificates = new Set(certificatesAt(present, 'ServiceDigitalIdentity').map(toBase64));
  if (certificates.size === 0) return [];

  const history = historyOf(current, past);
  const extensions = all(provider, 'TSPInformation/TSPInformationExtensions/Extension');
  return [
    {
      type: current.type,
      provider: nameAt(provider, 'TSPInformation/TSPName'),
      name: nameAt(present, 'ServiceName'),
      certificates: [...certificates],
      history: extensions.every(isUnderstood) ? history : history.map(asUnknown),
    },
  ];
}

/** The services of a list that can vouch for a signer, a time or a certificate's status. */
export function servicesOf({ root }: ListFile): TrustedService[] {
  return all(root, 'TrustServiceProviderList/TrustServiceProvider').flatMap((provider) =>
    all(provider, 'TSPServices/TSPService').flatMap((service) => serviceOf(service, provider)),
  );
}
