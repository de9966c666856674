import {
  integerHex,
  messageOf,
  randomSerial,
  readTimestamp,
  timestampRequest,
  tokenOfResponse,
  verifyTimestamp,
  type Certificate,
} from '@freesign/crypto';
import { CLOCK_SKEW_SECONDS } from '@freesign/domain';
import {
  callOutside,
  connectionFaultOf,
  OutsideRefusal,
  whyCallFailed,
} from '../../platform/http/outside.ts';
import { expiryInWords } from './expiry.ts';
import { ServiceFault } from './service-fault.ts';

const MAX_ANSWER_BYTES = 64_000;
const SETTING = 'TSA_URL';
const NAME_ANOTHER = 'Check the address, or name a further authority after a comma.';

/** An RFC 3161 token, with what a reader needs to check it. */
export interface Timestamp {
  token: Uint8Array;
  certificates: readonly Uint8Array[];
  /** For those certificates, where the CA's own list does not cover them. */
  crls?: readonly Uint8Array[];
}

/** A token that holds, and the certificates that came in it. */
export interface CheckedToken {
  token: Uint8Array;
  signer: Certificate;
  certificates: readonly Certificate[];
}

/** One call to one authority. It fails only with a `ServiceFault`. */
export async function fetchTimestamp(
  url: string,
  sha256: Uint8Array,
  timeoutMilliseconds: number,
): Promise<CheckedToken> {
  const nonce = randomSerial().subarray(0, 8);
  const answer = await callOutside(url, {
    body: timestampRequest(sha256, nonce),
    headers: {
      'content-type': 'application/timestamp-query',
      accept: 'application/timestamp-reply',
    },
    signal: AbortSignal.timeout(timeoutMilliseconds),
    maxBytes: MAX_ANSWER_BYTES,
  }).catch((error: unknown) => {
    throw faultOfCall(url, error);
  });
  const { host } = new URL(url);
  if (!answer) throw new ServiceFault(SETTING, `${host} answered with HTTP 404.`, NAME_ANOTHER);
  try {
    return await checkToken(host, tokenOfResponse(answer), sha256, nonce);
  } catch (error) {
    if (error instanceof ServiceFault) throw error;
    const says = `${host} gave no usable timestamp. ${messageOf(error)}`;
    throw new ServiceFault(SETTING, says, NAME_ANOTHER);
  }
}

function faultOfCall(url: string, error: unknown): ServiceFault {
  const says = whyCallFailed(url, error);
  if (!(error instanceof OutsideRefusal)) {
    // A broken connection is worth another try. Silence has taken the signer's time already.
    const retryAfter = connectionFaultOf(error) ? 0 : undefined;
    return new ServiceFault(SETTING, says, NAME_ANOTHER, retryAfter);
  }
  const { status, waitMilliseconds = 0 } = error;
  if (status === 401 || status === 403) {
    const remedy = 'Check the name and password, which go into the address before the host.';
    return new ServiceFault(SETTING, says, remedy, waitMilliseconds || undefined);
  }
  if (status === 429) {
    const remedy = 'It limits how often it may be asked. Name a further authority after a comma.';
    return new ServiceFault(SETTING, says, remedy, waitMilliseconds);
  }
  const isPassing = status >= 500 || status === 408;
  return new ServiceFault(SETTING, says, NAME_ANOTHER, isPassing ? waitMilliseconds : undefined);
}

async function checkToken(
  host: string,
  token: Uint8Array,
  sha256: Uint8Array,
  nonce: Uint8Array,
): Promise<CheckedToken> {
  const timestamp = readTimestamp(token);
  if (timestamp.hash !== 'sha256') throw new Error('It is over another kind of hash.');
  const { intact, fault, certificate } = await verifyTimestamp(timestamp, {
    digest: () => Promise.resolve(sha256),
    bytes: () => Promise.resolve(undefined),
  });
  if (!intact || !certificate) throw new Error(`It does not hold (${fault}).`);
  if (timestamp.nonceHex !== integerHex(nonce)) {
    throw new Error('It is not the answer to our request.');
  }
  // A signer's certificate starts that long before now, so an earlier time would make the
  // signature untrusted for ever.
  if (Math.abs(timestamp.time.getTime() - Date.now()) >= CLOCK_SKEW_SECONDS * 1000) {
    const says = `The clock of ${host} and ours are more than 5 minutes apart.`;
    throw new ServiceFault(SETTING, says, "Set this machine's clock, or name another authority.");
  }
  if (certificate.notAfter < timestamp.time) {
    throw new Error(`Its certificate "${certificate.name}" ${expiryInWords(certificate)}.`);
  }
  return { token, signer: certificate, certificates: timestamp.cms.certificates };
}
