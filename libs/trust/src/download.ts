import { concat, FreeSignError } from '@freesign/crypto';
import { MAX_LIST_BYTES, refused, tooLarge } from './refusal.ts';

/** Fetches one list. */
export type Download = (url: string, signal?: AbortSignal) => Promise<Uint8Array>;

const TIMEOUT_SECONDS = 60;
const MAX_REDIRECTS = 5;

const failed = (reason: string): FreeSignError =>
  refused(`could not be fetched: ${reason}.`, 'list_unreachable');

async function bodyOf(response: Response): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = response.body?.getReader();
  while (reader) {
    const { done, value } = await reader.read();
    if (done) break;
    size += value.length;
    if (size > MAX_LIST_BYTES) throw tooLarge();
    chunks.push(value);
  }
  return concat(chunks);
}

async function get(first: URL, signal: AbortSignal): Promise<Uint8Array> {
  let url = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await fetch(url, { redirect: 'manual', signal });
    if (response.ok) return bodyOf(response);
    await response.body?.cancel();
    const location = response.status < 400 && response.headers.get('location');
    if (!location) throw failed(`${url.host} answered with HTTP ${response.status}`);
    const next = new URL(location, url);
    // No signature covers a redirect. TLS keeps it from reaching a service in a private network.
    if (next.protocol !== 'https:' && next.origin !== url.origin)
      throw failed(`${url.host} redirects to another host without HTTPS`);
    url = next;
  }
  throw failed(`${first.host} redirects more than ${MAX_REDIRECTS} times`);
}

/** A GET with bounds on its time and size. It sends nothing but the address. */
export async function downloadList(address: string, signal?: AbortSignal): Promise<Uint8Array> {
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address))
    throw failed('its address is not an HTTP one');
  const url = new URL(address);
  signal?.throwIfAborted();
  const call = new AbortController();
  const abort = (): void => call.abort();
  const timer = setTimeout(abort, TIMEOUT_SECONDS * 1000);
  signal?.addEventListener('abort', abort);
  try {
    return await get(url, call.signal);
  } catch (error) {
    if (error instanceof FreeSignError) throw error;
    if (call.signal.aborted) throw failed(`${url.host} took over ${TIMEOUT_SECONDS} seconds`);
    const code = (error as { cause?: { code?: string } }).cause?.code;
    throw failed(`${url.host} cannot be reached${code ? ` (${code})` : ''}`);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
    abort();
  }
}
