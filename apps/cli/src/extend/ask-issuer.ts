import { concat, messageOf, unshared } from '@freesign/crypto';
import { say } from '../terminal.ts';

const TIMEOUT = 20_000;
const MAX_BYTES = 16_000_000;

/** Asks an address from a certificate, and tells the user that it does. */
export async function askIssuer(
  url: string,
  ocspRequest?: Uint8Array,
): Promise<Uint8Array | undefined> {
  say(`Asking ${url}`);
  try {
    const response = await fetch(url, {
      signal: AbortSignal.timeout(TIMEOUT),
      ...(ocspRequest && {
        method: 'POST',
        headers: { 'content-type': 'application/ocsp-request' },
        body: unshared(ocspRequest),
      }),
    });
    return await bodyOf(response);
  } catch (error) {
    say(
      `  No usable answer: ${messageOf(error instanceof Error ? (error.cause ?? error) : error)}`,
    );
    return undefined;
  }
}

async function bodyOf(response: Response): Promise<Uint8Array> {
  if (!response.ok) {
    await response.body?.cancel();
    throw new Error(`HTTP ${response.status}`);
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1e6} MB`);
    chunks.push(chunk);
  }
  return concat(chunks);
}
