import { BUILT_IN_TSA_NAME, issueTimestamp } from '@freesign/crypto';
import type { Authority } from './authority.ts';

export interface Timestamp {
  token: Uint8Array;
  certificates: readonly Uint8Array[];
}

/** An RFC 3161 authority. */
export abstract class TimestampAuthority {
  /** Undefined where the deployment has chosen to have none. */
  abstract stamp(sha256: Uint8Array): Promise<Timestamp | undefined>;
}

/** Our own clock under our own CA, so it is no independent witness. Each process has its own key, in memory only. */
export async function builtInTimestamps(authority: Authority, serviceName: string): Promise<TimestampAuthority> {
  const credential = await authority.issue('timestamping', {
    commonName: BUILT_IN_TSA_NAME,
    organization: serviceName,
  });
  return {
    stamp: async (sha256) => ({
      token: await issueTimestamp(sha256, new Date(), credential),
      certificates: [credential.certificate.der],
    }),
  };
}
