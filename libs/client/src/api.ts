import { FreeSignError, unshared, utf8 } from '@freesign/crypto';
import type { SessionAction } from '@freesign/domain';
import type { Language } from '@freesign/messages';
import { ApiError } from './api-error.ts';
import { sessionHeaders, type Session } from './session-headers.ts';

/** One request, as it left the device. */
export interface Sent {
  method: 'GET' | 'POST';
  path: string;
  body: string;
  bytes: number;
}

/** What is read of a `Response` whose body is small. */
export interface PlainResponse {
  ok: boolean;
  status: number;
  headers: { get(name: string): string | null };
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** As much of `fetch` as a call with JSON needs. It must follow no redirect. */
export type PlainFetch = (
  url: string,
  request: { method: string; headers: Record<string, string>; body?: string; signal: AbortSignal },
) => Promise<PlainResponse>;

export interface ApiOptions {
  /** Hears of every request, so that a page can show what left the device. */
  onSend?: (sent: Sent) => void;
  /** Hears of every piece of ciphertext that is uploaded. `onSend` does not. */
  onUpload?: (piece: { path: string; bytes: number }) => void;
  /** Outside a browser, which sends its own. */
  userAgent?: string;
  /** The language of the code mails that this client asks for. The default is English. */
  language?: () => Language | undefined;
  /** Passes in Turnstile's place when a signer's code is asked for. It is sent only then. */
  apiKey?: string;
  fetch?: typeof fetch;
  /** Takes the place of `fetch` in `call` and `bytes`, where a runtime has something lighter. */
  plainFetch?: PlainFetch;
  /** The waits before each repeat of a request that got no answer, in milliseconds. */
  retryDelays?: readonly number[];
}

export interface CallOptions {
  body?: object;
  /** Signs the request with the session's key, for this action. */
  as?: [Session, SessionAction];
  /** A sender's JWT or API key. */
  bearer?: string;
  /** Lets the server know a repeat of this request. */
  idempotencyKey?: string;
  /** For a request whose repeat would do its work twice, such as sending mail. */
  once?: boolean;
}

const TIMEOUT = 45_000;
/** The slowest upload that is waited for, in bytes a millisecond. */
const SLOWEST_UPLOAD = 8;

/**
 * The REST client. It sends only what it is given, and repeats a request that got no answer.
 *
 * @example
 * const api = new Api('http://localhost:8787');
 * const consent = await api.call<ConsentAnswer>('GET', '/api/consent');
 */
export class Api {
  readonly origin: string;
  private clockOffset = 0;

  constructor(
    server: string,
    private readonly options: ApiOptions = {},
  ) {
    if (!/^https?:\/\//i.test(server) || !URL.canParse(server)) {
      throw new FreeSignError(
        'invalid_server',
        "The server's address must start with http:// or https://.",
      );
    }
    this.origin = new URL(server).origin;
  }

  get userAgent(): string {
    return this.options.userAgent ?? globalThis.navigator?.userAgent ?? 'node';
  }

  get language(): Language | undefined {
    return this.options.language?.();
  }

  get apiKey(): string | undefined {
    return this.options.apiKey;
  }

  /** The device's time, or the server's where the device's clock is plainly wrong. */
  now(): Date {
    return new Date(Date.now() + this.clockOffset);
  }

  /** The answer's JSON. Its shape is not checked. */
  async call<Answer>(
    method: Sent['method'],
    path: string,
    options: CallOptions = {},
  ): Promise<Answer> {
    const bytes = await this.bytes(method, path, options);
    const answer = parseJson(bytes);
    if (!answer) throw this.notOurServer(200);
    return answer as Answer;
  }

  /** The answer's body, as it came. */
  bytes(method: Sent['method'], path: string, options: CallOptions = {}): Promise<Uint8Array> {
    return this.repeating(() => this.attempt(method, path, options), options);
  }

  /** Ends something of a sender's. It is not repeated, and has no body for `onSend` to hear of. */
  async delete<Answer>(path: string, { bearer }: { bearer: string }): Promise<Answer> {
    const response = await this.send(path, {
      method: 'DELETE',
      headers: { authorization: `Bearer ${bearer}` },
      signal: AbortSignal.timeout(TIMEOUT),
    });
    const answer = parseJson(new Uint8Array(await this.orUnreachable(response.arrayBuffer())));
    if (!answer) throw this.notOurServer(response.status);
    return answer as Answer;
  }

  /** Puts one piece of ciphertext. */
  async upload(path: string, piece: Uint8Array): Promise<void> {
    await this.repeating(async () => {
      this.options.onUpload?.({ path, bytes: piece.length });
      const response = await this.send(path, {
        method: 'PUT',
        headers: { 'content-type': 'application/octet-stream' },
        body: unshared(piece),
        // With these two, fetch keeps no second copy of the body to send again.
        redirect: 'error',
        window: null,
        signal: AbortSignal.timeout(TIMEOUT + Math.ceil(piece.length / SLOWEST_UPLOAD)),
      });
      await this.orUnreachable(response.arrayBuffer());
    });
  }

  /**
   * Gets a body of any size, chunk by chunk. After a broken connection `consume` is called again,
   * with the body from its start.
   */
  download(
    path: string,
    consume: (chunks: AsyncIterable<Uint8Array>) => Promise<void>,
  ): Promise<void> {
    return this.repeating(() => consume(this.chunksOf(path)));
  }

  /** Only silence times out, since a large file may take any time. */
  private async *chunksOf(path: string): AsyncGenerator<Uint8Array> {
    const connection = new AbortController();
    const unlessSilent = <Result>(waiting: Promise<Result>): Promise<Result> => {
      const timer = setTimeout(() => connection.abort(), TIMEOUT);
      return waiting.finally(() => clearTimeout(timer));
    };
    this.options.onSend?.({ method: 'GET', path, body: '', bytes: 0 });
    try {
      // A damaged copy must not come back from a cache.
      const request = { signal: connection.signal, cache: 'no-store' } as const;
      const { body } = await unlessSilent(this.send(path, request));
      const reader = body?.getReader();
      while (reader) {
        const { done, value } = await unlessSilent(this.orUnreachable(reader.read()));
        if (done) return;
        yield value;
      }
    } finally {
      connection.abort();
    }
  }

  private async repeating<Result>(
    attempt: () => Promise<Result>,
    options: CallOptions = {},
  ): Promise<Result> {
    for (const delay of this.options.retryDelays ?? [300, 1000, 3000]) {
      try {
        return await attempt();
      } catch (error) {
        if (!isWorthRepeating(error, options)) throw error;
      }
      await new Promise((waited) => setTimeout(waited, delay));
    }
    return attempt();
  }

  private async attempt(
    method: Sent['method'],
    path: string,
    { body, as, bearer, idempotencyKey }: CallOptions,
  ): Promise<Uint8Array> {
    const text = body && JSON.stringify(body);
    const headers = {
      ...(text && { 'content-type': 'application/json' }),
      ...(bearer && { authorization: `Bearer ${bearer}` }),
      ...(idempotencyKey !== undefined && { 'idempotency-key': idempotencyKey }),
      ...(as && (await sessionHeaders(...as, this.now()))),
    };
    this.options.onSend?.({ method, path, body: text ?? '', bytes: utf8(text ?? '').length });
    const signal = AbortSignal.timeout(TIMEOUT);
    const request = { method, headers: this.withUserAgent(headers), body: text, signal };
    const { plainFetch } = this.options;
    const response = plainFetch
      ? await this.successful(plainFetch(this.origin + path, request))
      : await this.send(path, request);
    return new Uint8Array(await this.orUnreachable(response.arrayBuffer()));
  }

  /** A successful response, whose body is still to be read. */
  private async send(
    path: string,
    request: Omit<RequestInit, 'headers'> & { headers?: Record<string, string> },
  ): Promise<Response> {
    const { fetch: send = fetch } = this.options;
    const headers = this.withUserAgent(request.headers);
    return await this.successful(
      send(this.origin + path, { redirect: 'manual', ...request, headers }),
    );
  }

  private withUserAgent(headers: Record<string, string> = {}): Record<string, string> {
    const { userAgent } = this.options;
    return { ...headers, ...(userAgent && { 'user-agent': userAgent }) };
  }

  private async successful<Answer extends PlainResponse>(sent: Promise<Answer>): Promise<Answer> {
    const response = await this.orUnreachable(sent);
    const offset = Date.parse(response.headers.get('date') ?? '') - Date.now();
    this.clockOffset = Math.abs(offset) > 60_000 ? offset : 0;
    if (response.ok) return response;
    const bytes = new Uint8Array(await this.orUnreachable(response.arrayBuffer()));
    const answer = parseJson(bytes) as Partial<ApiError['answer']> | undefined;
    if (typeof answer?.error !== 'string' || typeof answer.message !== 'string')
      throw this.notOurServer(response.status);
    throw new ApiError(response.status, answer as ApiError['answer']);
  }

  private async orUnreachable<Result>(exchange: Promise<Result>): Promise<Result> {
    try {
      return await exchange;
    } catch (cause) {
      throw new FreeSignError(
        'unreachable',
        `The server at ${this.origin} does not answer. Check the connection, and try again.`,
        { cause },
      );
    }
  }

  private notOurServer(status: number): FreeSignError {
    return status >= 502
      ? new FreeSignError(
          'unreachable',
          `The server at ${this.origin} is away (HTTP ${status}). Try again shortly.`,
          { params: { reason: 'away' } },
        )
      : new FreeSignError(
          'unexpected_answer',
          `${this.origin} does not answer as a FreeSign server does (HTTP ${status}). ` +
            'Check the address.',
        );
  }
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

function isWorthRepeating(error: unknown, { once }: CallOptions): boolean {
  if (!(error instanceof FreeSignError)) return false;
  // The refusal has just told us the server's time.
  if (error.code === 'session_timestamp_invalid') return true;
  if (once) return false;
  return error.code === 'unreachable' || (error instanceof ApiError && error.status === 503);
}
