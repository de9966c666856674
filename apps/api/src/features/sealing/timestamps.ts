import {
  FreeSignError,
  integerHex,
  issueTimestamp,
  randomSerial,
  readTimestamp,
  timestampRequest,
  tokenOfResponse,
  verifyTimestamp,
} from '@freesign/crypto';
import { CLOCK_SKEW_SECONDS } from '@freesign/domain';
import { callOutside } from '../../platform/http/outside.ts';
import type { Metrics } from '../../platform/observability/metrics.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Authority } from './authority.ts';
import { fetchedCrls } from './fetched-crls.ts';
import { timestampCredential } from './timestamp-credential.ts';

const MAX_ANSWER_BYTES = 64_000;

/** An RFC 3161 token, with what a reader needs to check it. */
export interface Timestamp {
  token: Uint8Array;
  certificates: readonly Uint8Array[];
  /** For those certificates, where the CA's own list does not cover them. */
  crls?: readonly Uint8Array[];
}

/** An RFC 3161 authority. */
export abstract class TimestampAuthority {
  abstract readonly source: 'built-in' | 'outside' | 'none';
  /** Undefined where the deployment has chosen to have none. */
  abstract stamp(sha256: Uint8Array): Promise<Timestamp | undefined>;
  /** The lists that a timestamp would come with now. */
  abstract crls(): Promise<readonly Uint8Array[]>;
}

const noCrls = (): Promise<Uint8Array[]> => Promise.resolve([]);

/** The authority that TSA_URL names: an outside one, none, or by default our own. */
export async function openTimestampAuthority(
  settings: Settings,
  authority: Authority,
  metrics: Metrics,
): Promise<TimestampAuthority> {
  if (settings.read.text('TSA_URL')?.toLowerCase() === 'none') {
    return { source: 'none', crls: noCrls, stamp: () => Promise.resolve(undefined) };
  }
  const url = settings.serviceUrl('TSA_URL');
  if (url) return outsideAuthority(url, settings, metrics);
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
    async stamp(sha256) {
      const credential = await currentCredential();
      const token = await issueTimestamp(sha256, new Date(), credential);
      return { token, certificates: [credential.certificate.der] };
    },
  };
}

function outsideAuthority(url: string, settings: Settings, metrics: Metrics): TimestampAuthority {
  const timeoutMilliseconds = settings.read.integer('TSA_TIMEOUT_SECONDS', 10, 1, 30) * 1000;
  const currentCrls = fetchedCrls(settings.serviceUrls('TSA_CRL_URLS'), timeoutMilliseconds);
  const failed = (cause: unknown): never => {
    metrics.tsaFailures.inc();
    throw new FreeSignError(
      'tsa_failed',
      'The timestamp authority gave no usable answer. Nothing was sealed: try again.',
      { cause },
    );
  };
  return {
    source: 'outside',
    crls: () => currentCrls().catch(failed),
    async stamp(sha256) {
      const [timestamp, crls] = await Promise.all([
        fetchTimestamp(url, sha256, timeoutMilliseconds),
        currentCrls(),
      ]).catch(failed);
      return { ...timestamp, crls };
    },
  };
}

async function fetchTimestamp(
  url: string,
  sha256: Uint8Array,
  timeoutMilliseconds: number,
): Promise<Timestamp> {
  const nonce = randomSerial().subarray(0, 8);
  const answer = await callOutside(url, {
    body: timestampRequest(sha256, nonce),
    headers: {
      'content-type': 'application/timestamp-query',
      accept: 'application/timestamp-reply',
    },
    signal: AbortSignal.timeout(timeoutMilliseconds),
    maxBytes: MAX_ANSWER_BYTES,
  });
  const token = tokenOfResponse(answer ?? new Uint8Array());
  const timestamp = readTimestamp(token);

  if (timestamp.hash !== 'sha256') throw new Error('The timestamp is over another kind of hash.');
  const { intact, fault } = await verifyTimestamp(timestamp, {
    digest: () => Promise.resolve(sha256),
    bytes: () => Promise.resolve(undefined),
  });
  if (!intact) throw new Error(`The timestamp does not hold (${fault}).`);
  if (timestamp.nonceHex !== integerHex(nonce)) {
    throw new Error('The timestamp is not the answer to our request.');
  }
  // A signer's certificate starts that long before now, so an earlier time would make the
  // signature untrusted for ever.
  if (Math.abs(timestamp.time.getTime() - Date.now()) >= CLOCK_SKEW_SECONDS * 1000) {
    throw new Error("The authority's clock and ours are more than 5 minutes apart.");
  }
  return { token, certificates: timestamp.cms.certificates.map(({ der }) => der) };
}
