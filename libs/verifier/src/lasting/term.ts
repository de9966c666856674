// How long a timestamp proves its time. Whoever gets an authority's key can put any time into a
// token, so a token counts only while that key is vouched for, or if another covered it by then.
import { finding, type Finding } from '../findings/finding.ts';
import type { IssuerResult } from '../lists/check-issuer.ts';
import type { ProofLimit } from '../report.ts';

/** The time for which a certificate or a timestamp can be relied on. */
export interface Term {
  from: Date;
  /** The first moment at which it no longer can. */
  until: Date;
  limit: ProofLimit;
  /** Whose certificate, or whose timestamp, sets the limit. */
  name: string;
}

/** A timestamp whose authority was trusted at the time that it states. */
export interface SoundStamp {
  time: Date;
  term: Term;
}

/** The day of the first published SHA-1 collision. It stands for all that is weak today. */
const WEAK_SINCE = new Date('2017-02-23T00:00:00Z');

/** Until a certificate of the path expires, is revoked or is withdrawn. None without a path. */
export function termOfChain(chain: IssuerResult, from: Date): Term | undefined {
  const { path, revokedAt, listedUntil, withdrawnAt } = chain;
  const [leaf] = path?.certificates ?? [];
  if (!path || !leaf) return undefined;
  const ends = path.certificates.map((certificate): Term => {
    const { name, notAfter } = certificate;
    // A list names keys, and answers for them whatever their certificates' dates.
    if (certificate === path.top && listedUntil && listedUntil > notAfter)
      return { from, until: listedUntil, limit: 'trusted_list', name };
    return { from, until: notAfter, limit: 'expiry', name };
  });
  if (revokedAt) ends.push({ from, until: revokedAt, limit: 'revocation', name: leaf.name });
  // A withdrawn authority can date a token back to when it was approved (ETSI TS 119 615, 4.7.4).
  if (withdrawnAt)
    ends.push({ from, until: withdrawnAt, limit: 'trusted_list', name: path.top.name });
  return ends.sort(byEnd)[0];
}

/** A timestamp's own term, or that of the longest-lived one that covered it in time. */
export function termOfStamp(
  own: Term,
  isWeak: boolean,
  authority: string,
  covering: readonly SoundStamp[],
): Term {
  const alone: Term =
    isWeak && WEAK_SINCE < own.until
      ? { from: own.from, until: WEAK_SINCE, limit: 'weak_algorithm', name: authority }
      : own;
  const renewed = longestOf(covering, alone.until);
  return renewed && renewed.until > alone.until ? renewed : alone;
}

/** The longest term among the stamps that were made before a time. */
export function longestOf(stamps: readonly SoundStamp[], before: Date): Term | undefined {
  const terms = stamps.filter(({ time }) => time < before).map(({ term }) => term);
  return terms.sort(byEnd).at(-1);
}

/** What ends a term, in words. */
export function findingOfLimit({ limit, name }: Term): Finding {
  return finding(`limit_${limit}`, { name });
}

function byEnd(a: Term, b: Term): number {
  return a.until.getTime() - b.until.getTime();
}
