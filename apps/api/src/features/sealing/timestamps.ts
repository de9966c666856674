import { issueTimestamp } from '@freesign/crypto';
import type { Log } from '../../platform/observability/log.ts';
import type { Metrics } from '../../platform/observability/metrics.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Authority } from './authority.ts';
import { OutsideAuthorities } from './outside-authorities.ts';
import type { Timestamp } from './timestamp-call.ts';
import { timestampCredential } from './timestamp-credential.ts';
import { readTimestampSettings } from './timestamp-settings.ts';

/** An RFC 3161 authority. */
export abstract class TimestampAuthority {
  abstract readonly source: 'built-in' | 'outside' | 'none';
  /** Undefined where the deployment has chosen to have none. */
  abstract stamp(sha256: Uint8Array): Promise<Timestamp | undefined>;
  /** The lists that a timestamp would come with now. */
  abstract crls(): Promise<readonly Uint8Array[]>;
  /** Refuses where a timestamp could not be had now. Cheap enough for every ceremony. */
  abstract ensureReady(): Promise<unknown>;
}

const noCrls = (): Promise<Uint8Array[]> => Promise.resolve([]);
const nothing = (): Promise<undefined> => Promise.resolve(undefined);

/** What TSA_URL names: outside authorities, none, or by default our own. */
export async function openTimestampAuthority(
  settings: Settings,
  authority: Authority,
  metrics: Metrics,
  log: Log,
): Promise<TimestampAuthority> {
  const outside = readTimestampSettings(settings);
  if (outside === 'none') {
    return { source: 'none', crls: noCrls, ensureReady: nothing, stamp: nothing };
  }
  if (outside) return new OutsideAuthorities(outside, metrics, log);
  return builtInAuthority(authority, settings.serviceName);
}

/**
 * Our own clock under our own CA, so it is no independent witness. Each process has its own key, in
 * memory only.
 */
async function builtInAuthority(
  authority: Authority,
  serviceName: string,
): Promise<TimestampAuthority> {
  const currentCredential = timestampCredential(authority, serviceName);
  // A key that cannot sign stops the start. An expired CA does not: the rest is still served.
  if (authority.limit.notAfter > new Date()) await currentCredential();
  return {
    source: 'built-in',
    crls: noCrls,
    ensureReady: currentCredential,
    async stamp(sha256) {
      const credential = await currentCredential();
      const token = await issueTimestamp(sha256, new Date(), credential);
      return { token, certificates: [credential.certificate.der] };
    },
  };
}
