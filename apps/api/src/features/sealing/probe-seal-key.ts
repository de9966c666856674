import { FreeSignError, messageOf, utf8 } from '@freesign/crypto';
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { Authority } from './authority.ts';
import { crlSettingOf, readOperatorKey, type Prefix } from './operator-key.ts';
import { expiredFile, hasExpired } from './revocation-lists.ts';

const SERVICES: [Prefix, string][] = [
  ['SIGNING_CA', 'CA key'],
  ['PREVIOUS_CA', 'Previous CA key'],
  ['SEAL', 'Seal key'],
];
const PLACES = { 'local-pem': 'a PEM file', pkcs12: 'a PKCS#12 file', 'gcp-kms': 'Cloud KMS' };
/** Text, so that its signature can pass for no certificate, list or seal, which are all DER. */
const TRIAL = 'freesign doctor: does this key sign?';

/** Opens each key that the operator brings as the start does, and signs once with it. */
export async function probeSealKey(settings: Settings): Promise<ServiceFinding[]> {
  const findings = SERVICES.map(([prefix, service]) =>
    probeKey(settings, prefix, service).catch((error: unknown) => findingOf(service, error)),
  );
  return (await Promise.all(findings)).flat();
}

async function probeKey(
  settings: Settings,
  prefix: Prefix,
  service: string,
): Promise<ServiceFinding[]> {
  const key = await readOperatorKey(settings.read, prefix);
  if (!key) return [];
  if (prefix !== 'SEAL') Authority.withKey(key, prefix);
  await key.signer.sign(utf8(TRIAL));
  const says = `The key of "${key.chain[0].name}", in ${PLACES[key.mode]}, signs.`;
  const findings: ServiceFinding[] = [{ service, state: 'ok', says }];
  if (prefix === 'PREVIOUS_CA') return findings;

  const setting = crlSettingOf(settings.read, prefix);
  for (const list of key.crls.filter(hasExpired)) {
    findings.push(expiredFile(setting, list).findingOf(service, 'warn'));
  }
  if (settings.read.text(setting) && key.crls.length === 0) {
    findings.push({
      service,
      state: 'warn',
      says: "The revocation list is not signed by any issuer in the key's chain, and is left out.",
      setting,
      remedy: "Fetch the list that the certificate's CRL distribution point names, and restart.",
    });
  }
  return findings;
}

/** Both a wrong setting's message and the cause of a failed signature begin with the setting. */
function findingOf(service: string, error: unknown): ServiceFinding {
  const isAway = error instanceof FreeSignError && error.code === 'ca_unavailable';
  const says = messageOf(isAway ? error.cause : error);
  const remedy = isAway
    ? 'Nothing can be sealed with this key until then.'
    : 'Correct it: the server does not start until then.';
  return { service, state: 'fail', says, setting: /^[A-Z\d_]+(?=[ ,:])/.exec(says)?.[0], remedy };
}
