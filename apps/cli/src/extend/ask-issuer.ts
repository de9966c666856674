// The addresses come from a file's certificates, so whoever made the file chose them.
import { lookup } from 'node:dns';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import type { AskIssuer } from '@freesign/client';
import { concat, messageOf } from '@freesign/crypto';
import { say } from '../terminal.ts';

const TIMEOUT_SECONDS = 20;
const MAX_BYTES = 16_000_000;
const MAX_REDIRECTS = 5;

/** Whether an IP address may be connected to. */
type IsAllowed = (address: string) => boolean;

interface Question {
  ocspRequest: Uint8Array | undefined;
  isAllowed: IsAllowed | undefined;
  signal: AbortSignal;
}

const notPublic = (host: string): Error =>
  new Error(`${host} is not a public address. If the issuer is yours, add --allow-private.`);

/** The connection goes to an address that was checked, whatever the name's owner says next. */
function lookupOnly(isAllowed: IsAllowed): LookupFunction {
  return (name, options, answer) =>
    lookup(name, { ...options, all: true }, (error, found) => {
      if (error) return answer(error, []);
      const allowed = found.filter(({ address }) => isAllowed(address));
      const [first] = allowed;
      if (!first) return answer(notPublic(name), []);
      return options.all ? answer(null, allowed) : answer(null, first.address, first.family);
    });
}

function send(url: URL, { ocspRequest, isAllowed, signal }: Question): Promise<IncomingMessage> {
  // Node looks up only names.
  const host = url.hostname.replace(/^\[(.*)\]$/, '$1');
  if (isAllowed && isIP(host) && !isAllowed(host)) throw notPublic(host);
  const options = {
    signal,
    method: ocspRequest ? 'POST' : 'GET',
    headers: {
      'user-agent': 'FreeSign',
      ...(ocspRequest && { 'content-type': 'application/ocsp-request' }),
    },
    // No shared agent, since a proxy would look the name up itself.
    ...(isAllowed && { agent: false, lookup: lookupOnly(isAllowed) }),
  };
  const request = url.protocol === 'https:' ? httpsRequest : httpRequest;
  return new Promise((resolve, reject) => {
    request(url, options, resolve).on('error', reject).end(ocspRequest);
  });
}

async function bodyOf(response: IncomingMessage): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1e6} MB`);
    chunks.push(chunk);
  }
  return concat(chunks);
}

async function answerTo(first: URL, question: Question): Promise<Uint8Array> {
  let url = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await send(url, question);
    const { statusCode = 0, headers } = response;
    if (statusCode < 300) return bodyOf(response);
    response.destroy();
    if (statusCode >= 400 || !headers.location) throw new Error(`HTTP ${statusCode}`);
    url = new URL(headers.location, url);
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}

/** Asks addresses from certificates, and tells the user. Without `isAllowed`, it asks any. */
export function issuerAsker(isAllowed?: IsAllowed): AskIssuer {
  return async (url, ocspRequest) => {
    say(`Asking ${url}`);
    const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
    try {
      return await answerTo(new URL(url), { ocspRequest, isAllowed, signal });
    } catch (error) {
      // Where each of a name's addresses has failed, Node's error has no words of its own.
      const cause: unknown = error instanceof AggregateError ? error.errors[0] : error;
      const reason = signal.aborted ? `it took over ${TIMEOUT_SECONDS} seconds` : messageOf(cause);
      say(`  No usable answer: ${reason}`);
      return undefined;
    }
  };
}
