import type { Certificate } from '@freesign/crypto';

/** In milliseconds. A bought certificate can seldom be renewed earlier. */
export const SEAL_NOTICE = 90 * 86_400_000;

/** A certificate, then any above it. */
export type Chain = readonly [Certificate, ...Certificate[]];

/** A chain is good only until its first certificate ends, which need not be the lowest. */
export function firstToExpire(chain: Chain): Certificate {
  return chain.reduce((first, each) => (each.notAfter < first.notAfter ? each : first));
}

/** Whether it is in the last third of its life, or past it, and within `longestNotice` ms. */
export function isDue({ notBefore, notAfter }: Certificate, longestNotice = Infinity): boolean {
  const third = (notAfter.getTime() - notBefore.getTime()) / 3;
  return notAfter.getTime() - Date.now() < Math.min(third, longestNotice);
}

/** "expires on 2056-12-24", or "expired on" that day. */
export function expiryInWords({ notAfter }: Certificate): string {
  const verb = notAfter < new Date() ? 'expired' : 'expires';
  return `${verb} on ${notAfter.toISOString().slice(0, 10)}`;
}
