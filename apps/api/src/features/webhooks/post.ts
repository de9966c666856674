// One HTTP request to a sender's endpoint. Node's own client follows no redirect.
import type { LookupAddress } from 'node:dns';
import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import type { LookupFunction } from 'node:net';
import { ATTEMPT_SECONDS, type AttemptResult, type DeliveryFailure } from '@freesign/domain';
import type { AddressGuard } from './address-guard.ts';

export interface Message {
  url: string;
  headers: Record<string, string>;
  body: string;
}

export interface Reply {
  result: AttemptResult;
  retryAfterSeconds?: number;
}

function pinnedTo(addresses: LookupAddress[]): LookupFunction {
  return (_name, { all }, answer) => {
    const [first] = addresses;
    // Later, as a real look-up answers: the socket has no listener for its errors yet.
    setImmediate(() => {
      if (all || !first) answer(null, addresses);
      else answer(null, first.address, first.family);
    });
  };
}

/** `Retry-After` is a number of seconds, or a date. */
function secondsIn(header = ''): number | undefined {
  const seconds = /^\d+$/.test(header) ? Number(header) : (Date.parse(header) - Date.now()) / 1000;
  return seconds > 0 ? seconds : undefined;
}

/** A code only: an error's message names the host, and a delivery's events lie in plain. */
function failureOf(error: unknown): DeliveryFailure {
  const { code = '' } = error as NodeJS.ErrnoException;
  if (code === 'webhook_address_not_allowed') return 'address_not_allowed';
  if (code === 'webhook_host_not_found') return 'host_not_found';
  return /CERT|TLS|SSL|SIGNATURE|EPROTO/.test(code) ? 'tls_failed' : 'connection_failed';
}

async function exchange(
  guard: AddressGuard,
  message: Message,
  signal: AbortSignal,
): Promise<Reply> {
  const url = new URL(message.url);
  const lookup = pinnedTo(await guard.addressesOf(url));
  const headers = { ...message.headers, 'content-type': 'application/json' };
  const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
  // No shared agent, so that neither an earlier connection nor a proxy is used.
  const request = send(url, { method: 'POST', headers, lookup, signal, agent: false });
  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', reject);
      request.on('close', () => reject(new Error('The connection closed without an answer.')));
      request.end(message.body);
    });
    const retryAfterSeconds = secondsIn(response.headers['retry-after']);
    return { result: { status: response.statusCode }, retryAfterSeconds };
  } finally {
    // The answer's body is never read, so it can be neither endless nor shown to the sender.
    request.destroy();
  }
}

/** Never throws. `stop` ends it early, as the server's shutdown does. */
export async function post(
  guard: AddressGuard,
  message: Message,
  { stop, seconds = ATTEMPT_SECONDS }: { stop?: AbortSignal; seconds?: number } = {},
): Promise<Reply> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  const timer = setTimeout(end, seconds * 1000);
  const ended = once(ending.signal, 'abort').then((): Reply => ({
    result: { failure: stop?.aborted ? 'server_error' : 'timeout' },
  }));
  stop?.addEventListener('abort', end);
  if (stop?.aborted) end();
  try {
    return await Promise.race([ended, exchange(guard, message, ending.signal)]);
  } catch (error) {
    return ending.signal.aborted ? await ended : { result: { failure: failureOf(error) } };
  } finally {
    clearTimeout(timer);
    stop?.removeEventListener('abort', end);
  }
}
