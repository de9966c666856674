import {
  BUILT_IN_TSA_NAME,
  contentInMemory,
  FreeSignError,
  integerHex,
  issueTimestamp,
  randomSerial,
  readTimestamp,
  sha256,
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

export interface Timestamp {
  token: Uint8Array;
  certificates: readonly Uint8Array[];
  /** For those certificates, where the CA's own list does not cover them. */
  crls?: readonly Uint8Array[];
}

/** An RFC 3161 authority. */
export abstract class TimestampAuthority {
  /** Undefined where the deployment has chosen to have none. */
  abstract stamp(signature: Uint8Array): Promise<Timestamp | undefined>;
}

export async function openTimestampAuthority(
  settings: Settings,
  authority: Authority,
  metrics: Metrics,
): Promise<TimestampAuthority> {
  if (settings.read.text('TSA_URL')?.toLowerCase() === 'none')
    return { stamp: () => Promise.resolve(undefined) };
  const url = settings.serviceUrl('TSA_URL');
  if (!url) return builtIn(authority, settings.serviceName);
  const seconds = settings.read.integer('TSA_TIMEOUT_SECONDS', 10, 1, 30);
  const crlUrls = settings.read
    .list('TSA_CRL_URLS')
    .map((each) => settings.serviceUrl('TSA_CRL_URLS', each)!);
  const currentCrls = fetchedCrls(crlUrls, () => AbortSignal.timeout(seconds * 1000));
  const stampWithCrls = async (signature: Uint8Array): Promise<Timestamp> => {
    const [timestamp, crls] = await Promise.all([
      askOutside(url, signature, seconds),
      currentCrls(),
    ]);
    return { ...timestamp, crls };
  };
  return {
    stamp: (signature) =>
      stampWithCrls(signature).catch((cause: unknown) => {
        metrics.tsaFailures.inc();
        throw new FreeSignError(
          'tsa_failed',
          'The timestamp authority gave no usable answer. Nothing was sealed: try again.',
          { cause },
        );
      }),
  };
}

/** Our own clock under our own CA, so it is no independent witness. Each process has its own key, in memory only. */
async function builtIn(authority: Authority, serviceName: string): Promise<TimestampAuthority> {
  const credential = await authority.issue('timestamping', {
    commonName: BUILT_IN_TSA_NAME,
    organization: serviceName,
  });
  return {
    stamp: async (signature) => ({
      token: await issueTimestamp(sha256(signature), new Date(), credential),
      certificates: [credential.certificate.der],
    }),
  };
}

async function askOutside(url: string, signature: Uint8Array, seconds: number): Promise<Timestamp> {
  const nonce = randomSerial().subarray(0, 8);
  const headers = {
    'content-type': 'application/timestamp-query',
    accept: 'application/timestamp-reply',
  };
  const answer = await callOutside(url, {
    body: timestampRequest(sha256(signature), nonce),
    headers,
    signal: AbortSignal.timeout(seconds * 1000),
    maxBytes: 64_000,
  });
  const token = tokenOfResponse(answer ?? new Uint8Array());
  const read = readTimestamp(token);
  const { intact, fault } = await verifyTimestamp(read, contentInMemory(signature));
  if (!intact) throw new Error(`The timestamp does not hold (${fault}).`);
  if (read.nonceHex !== integerHex(nonce))
    throw new Error('The timestamp is not the answer to our request.');
  // A signer's certificate starts that long before now, so an earlier time would make the signature untrusted for ever.
  if (Math.abs(read.time.getTime() - Date.now()) >= CLOCK_SKEW_SECONDS * 1000)
    throw new Error("The authority's clock and ours are more than 5 minutes apart.");
  return { token, certificates: read.cms.certificates.map(({ der }) => der) };
}
