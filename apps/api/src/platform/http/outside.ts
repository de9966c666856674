export interface OutsideCall {
  body?: Uint8Array | string;
  headers?: Record<string, string>;
  signal: AbortSignal;
  maxBytes: number;
}

/**
 * A call to another service. It follows no redirect and reads a bounded answer. Undefined stands
 * for 404.
 */
export async function callOutside(
  url: string,
  { body, headers, signal, maxBytes }: OutsideCall,
): Promise<Buffer | undefined> {
  const target = new URL(url);
  // fetch() refuses credentials in a URL, which is how timestamp authorities hand them out.
  const login = Buffer.from(decodeURIComponent(`${target.username}:${target.password}`));
  const authorization = target.username && { authorization: `Basic ${login.toString('base64')}` };
  target.username = '';
  target.password = '';
  const response = await fetch(target, {
    method: body ? 'POST' : 'GET',
    body: body as BodyInit,
    headers: { ...headers, ...authorization },
    redirect: 'error',
    signal,
  });
  if (!response.ok) {
    await response.body?.cancel();
    if (response.status === 404) return undefined;
    throw new Error(`${target.host} answered with HTTP ${response.status}.`);
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > maxBytes)
      throw new Error(`${target.host} answered with more than ${maxBytes} bytes.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The address of a path under a service's base address. */
export const below = (base: string, path: string): string => `${base.replace(/\/+$/, '')}/${path}`;
