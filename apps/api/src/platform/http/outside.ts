import { messageOf } from '@freesign/crypto';

export interface OutsideCall {
  body?: Uint8Array | string;
  headers?: Record<string, string>;
  signal: AbortSignal;
  maxBytes: number;
}

/** An answer with the status of an error. */
export class OutsideRefusal extends Error {
  readonly status: number;
  /** How long the service asked to be left alone, if it did. */
  readonly waitMilliseconds: number | undefined;

  constructor(url: string, { status, headers }: Response) {
    super(`${new URL(url).host} answered with HTTP ${status}.`);
    this.status = status;
    const after = headers.get('retry-after') ?? '';
    const wait = /^\d+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now();
    this.waitMilliseconds = wait > 0 ? wait : undefined;
  }
}

/** What broke the connection, if that is how a call failed. fetch() hides it in a cause. */
export function connectionFaultOf(error: unknown): NodeJS.ErrnoException | undefined {
  const { name, cause } = (error ?? {}) as Partial<Error>;
  return name === 'TypeError' ? (cause as NodeJS.ErrnoException | undefined) : undefined;
}

/** Why a call failed, as a sentence. */
export function whyCallFailed(url: string, error: unknown): string {
  const { host } = new URL(url);
  const cause = connectionFaultOf(error);
  if (!cause) {
    const isSilence = (error as Partial<Error> | undefined)?.name === 'TimeoutError';
    return isSilence ? `${host} did not answer in time.` : messageOf(error);
  }
  const { message, code } = cause;
  if (message === 'unexpected redirect') return `${host} redirects, which is not followed.`;
  return `${host} cannot be reached (${message.trim() || code}).`;
}

/**
 * A call to another service. It follows no redirect and reads a bounded answer. Undefined stands
 * for 404.
 */
export async function callOutside(url: string, call: OutsideCall): Promise<Buffer | undefined> {
  const response = await send(url, call);
  if (response.ok) return readAnswer(response, call);
  await response.body?.cancel();
  if (response.status === 404) return undefined;
  throw new OutsideRefusal(url, response);
}

/** The same, for a protocol in which refusals have a meaning. */
export async function askOutside(
  url: string,
  call: OutsideCall,
): Promise<{ status: number; body: Buffer }> {
  const response = await send(url, call);
  return { status: response.status, body: await readAnswer(response, call) };
}

function send(url: string, { body, headers, signal }: OutsideCall): Promise<Response> {
  const target = new URL(url);
  // fetch() refuses credentials in a URL, which is how timestamp authorities hand them out.
  const login = Buffer.from(decodeURIComponent(`${target.username}:${target.password}`));
  const authorization = target.username && { authorization: `Basic ${login.toString('base64')}` };
  target.username = '';
  target.password = '';
  return fetch(target, {
    method: body ? 'POST' : 'GET',
    body: body as BodyInit,
    headers: { ...headers, ...authorization },
    redirect: 'error',
    signal,
  });
}

async function readAnswer(response: Response, { maxBytes }: OutsideCall): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > maxBytes)
      throw new Error(`${new URL(response.url).host} answered with more than ${maxBytes} bytes.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The address of a path under a service's base address. */
export const below = (base: string, path: string): string => `${base.replace(/\/+$/, '')}/${path}`;
