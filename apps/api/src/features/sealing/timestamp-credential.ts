import { BUILT_IN_TSA_NAME } from '@freesign/crypto';
import type { Authority, IssuedCredential } from './authority.ts';

const RENEWAL_MILLISECONDS = 30 * 86_400_000;

/**
 * The built-in timestamp authority's key and certificate. A timestamp lasts as long as that
 * certificate, so a process that runs for years makes new ones.
 */
export function timestampCredential(
  authority: Authority,
  serviceName: string,
): () => Promise<IssuedCredential> {
  const subject = { commonName: BUILT_IN_TSA_NAME, organization: serviceName };
  let current: { issuedAt: number; credential: Promise<IssuedCredential> } | undefined;
  return async () => {
    authority.mustBeUsable();
    if (!current || Date.now() - current.issuedAt > RENEWAL_MILLISECONDS) {
      current = { issuedAt: Date.now(), credential: authority.issue('timestamping', subject) };
      // A failure is not kept, so that the next caller tries again.
      current.credential.catch(() => {
        current = undefined;
      });
    }
    return current.credential;
  };
}
