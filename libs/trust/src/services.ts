import { toBase64 } from '@freesign/crypto';
import { all, certificatesAt, textAt, timeOf, type ListFile } from './list-file.ts';
import type { ServicePeriod, TrustedService } from './trusted-lists.ts';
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
  if (!/^\s*(true|1)\s*$/.test(attributeOf(extension, 'Critical') ?? '')) return true;
  const parts = extension.children.filter(isElement);
  return parts.every(({ local }) => KNOWN_EXTENSIONS.includes(local));
}

function periodOf(entry: XmlElement): ServicePeriod | undefined {
  const since = timeOf(textAt(entry, 'StatusStartingTime'));
  if (!since) return undefined;
  const extensions = all(entry, 'ServiceInformationExtensions/Extension');
  const uses = extensions
    .flatMap((extension) => all(extension, 'AdditionalServiceInformation/URI'))
    .map((uri) => shortened(textOf(uri)));
  const status = shortened(textAt(entry, 'ServiceStatus'));
  return {
    since,
    // A critical extension may restrict the status in any way.
    status: extensions.every(isUnderstood) ? status : 'unknown',
    type: shortened(textAt(entry, 'ServiceTypeIdentifier')),
    uses: USES.filter((use) => uses.includes(use)),
  };
}

function serviceOf(service: XmlElement, provider: string): TrustedService[] {
  const [present] = all(service, 'ServiceInformation');
  if (!present) return [];
  const entries = [present, ...all(service, 'ServiceHistory/ServiceHistoryInstance')];
  const history = entries.flatMap((entry) => periodOf(entry) ?? []);
  // Without one of its periods, the one before would seem to have lasted longer.
  if (history.length < entries.length) return [];
  const [current] = history;
  if (!current || !history.some(({ type }) => KEPT_TYPES.test(type))) return [];
  const certificates = new Set(certificatesAt(present, 'ServiceDigitalIdentity').map(toBase64));
  if (certificates.size === 0) return [];

  // The present status holds from its start, whatever the history claims about later times.
  const earlier = history
    .filter(({ since }) => since < current.since)
    .sort((a, b) => Date.parse(b.since) - Date.parse(a.since));
  const name = nameAt(present, 'ServiceName');
  return [
    {
      type: current.type,
      provider,
      name,
      certificates: [...certificates],
      history: [current, ...earlier],
    },
  ];
}

/** The services of a list that can vouch for a signer, a time or a certificate's status. */
export function servicesOf({ root }: ListFile): TrustedService[] {
  return all(root, 'TrustServiceProviderList/TrustServiceProvider').flatMap((provider) => {
    const name = nameAt(provider, 'TSPInformation/TSPName');
    return all(provider, 'TSPServices/TSPService').flatMap((service) => serviceOf(service, name));
  });
}
