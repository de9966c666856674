import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { findingsOf } from '../../platform/checkup/probing.ts';
import { generateKeyFile, type KeyFile } from '../../platform/keys/key-file.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { fingerprintOf } from './authority-registry.ts';
import { Authority } from './authority.ts';
import { expiryInWords, isDue, SEAL_NOTICE } from './expiry.ts';
import { PlatformSeal } from './platform-seal.ts';

function judgeAuthority(
  { chain, limit, isBuiltIn }: Authority,
  withdrawn: string[],
): ServiceFinding {
  const { ok, warn, fail } = findingsOf(
    'Signing CA',
    isBuiltIn ? undefined : 'SIGNING_CA_CERT_FILE',
  );
  const remedy = isBuiltIn ? 'Run "freesign ca replace".' : 'Name a new certificate, and restart.';
  if (withdrawn.includes(fingerprintOf(chain))) {
    return fail(`"${chain[0].name}" was withdrawn, so nobody can sign.`, remedy);
  }
  const ends = `"${limit.name}" ${expiryInWords(limit)}`;
  if (limit.notAfter < new Date()) return fail(`${ends}, so nobody can sign.`, remedy);
  if (isDue(limit)) return warn(`${ends}. From then on nobody can sign.`, remedy);
  return ok(`${ends}.`);
}

/** The built-in seal ends with the CA, and needs no finding of its own. */
function judgeSeal({ mode, limit }: PlatformSeal): ServiceFinding[] {
  if (!limit || mode === 'built-in') return [];
  const { ok, warn, fail } = findingsOf('Platform seal', 'SEAL_CERT_FILE');
  const ends = `"${limit.name}" ${expiryInWords(limit)}`;
  const remedy = 'Name a new certificate, and restart.';
  if (limit.notAfter < new Date()) return [fail(`${ends}, so no platform seal is made.`, remedy)];
  if (!isDue(limit, SEAL_NOTICE)) return [ok(`${ends}.`)];
  return [warn(`${ends}. From then on no platform seal is made.`, remedy)];
}

/** How long the CA and the platform seal last. `withdrawn` holds fingerprints of CAs. */
export async function probeCertificates(
  settings: Settings,
  file: KeyFile | undefined,
  withdrawn: string[] = [],
): Promise<ServiceFinding[]> {
  // Before the first start, keys that stay in memory let the operator's own be judged.
  const keys = file ?? (await generateKeyFile(settings.serviceName));
  const authority = await Authority.open(settings, keys);
  const seal = judgeSeal(await PlatformSeal.open(settings, authority));
  return file || !authority.isBuiltIn ? [judgeAuthority(authority, withdrawn), ...seal] : seal;
}
