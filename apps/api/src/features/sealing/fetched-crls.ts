import { readRevocationData } from '@freesign/crypto';
import { LRUCache } from 'lru-cache';
import { callOutside } from '../../platform/http/outside.ts';

const HOUR = 3_600_000;
/** Each list goes into every signed file, and into its seal's event. */
const MAX_BYTES = 64_000;

async function fetchCrl(url: string, timeoutMilliseconds: number): Promise<Uint8Array> {
  const signal = AbortSignal.timeout(timeoutMilliseconds);
  const der = await callOutside(url, { signal, maxBytes: MAX_BYTES });
  if (!der || readRevocationData({ crls: [der], ocspResponses: [] }).length === 0) {
    throw new Error(`${new URL(url).host} gave no revocation list in DER.`);
  }
  return der;
}

/**
 * Revocation lists from addresses that the operator names, at most an hour old. The addresses in a
 * timestamp's own certificates are not followed: whoever can answer in the authority's place would
 * choose where the server connects.
 */
export function fetchedCrls(
  urls: readonly string[],
  timeoutMilliseconds: number,
): () => Promise<Uint8Array[]> {
  const lists = new LRUCache<string, Uint8Array>({
    max: urls.length + 1,
    ttl: HOUR,
    fetchMethod: (url) => fetchCrl(url, timeoutMilliseconds),
  });
  return () => Promise.all(urls.map((url) => lists.forceFetch(url)));
}
