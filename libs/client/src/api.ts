import {
  FreeSignError,
  randomBytes,
  signJson,
  toHex,
  utf8,
  type DeviceKey,
} from '@freesign/crypto';
import { printable, type SessionAction } from '@freesign/domain';

/** One request, as it left the device. */
export interface Sent {
  method: 'GET' | 'POST';
  path: string;
  body: string;
  bytes: number;
}

export interface ApiOptions {
  /** Hears of every request, so that a page can show what left the device. */
  onSend?: (sent: Sent) => void;
  /** Outside a browser, which sends its own. */
  userAgent?: string;
  fetch?: typeof fetch;
  /** The waits before each repeat of a request that got no answer, in milliseconds. */
  retryDelays?: readonly number[];
}

/** A device's hold on one envelope: the key that signs its requests. */
export interface Session {
  envelopeId: string;
  key: DeviceKey;
}

export interface CallOptions {
  body?: object;
  /** Signs the request with the session's key, for this action. */
  as?: [Session, SessionAction];
  /** A sender's JWT. */
  bearer?: string;
  /** For a request whose repeat would do its work twice, such as sending mail. */
  once?: boolean;
}

/** The server's refusal, with all that its answer held. */
export class ApiError extends FreeSignError {
  constructor(
    readonly status: number,
    readonly answer: { error: string; message: string } & Record<string, unknown>,
  ) {
    super(answer.error, printable(answer.message));
  }
}

const TIMEOUT = 45_000;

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
  async bytes(
    method: Sent['method'],
    path: string,
    options: CallOptions = {},
  ): Promise<Uint8Array> {
    for (const delay of this.options.retryDelays ?? [300, 1000, 3000]) {
      try {
        return await this.attempt(method, path, options);
      } catch (error) {
        if (!isWorthRepeating(error, options)) throw error;
      }
      await new Promise((waited) => setTimeout(waited, delay));
    }
    return this.attempt(method, path, options);
  }

  private async attempt(
    method: Sent['method'],
    path: string,
    { body, as, bearer }: CallOptions,
  ): Promise<Uint8Array> {
    const { fetch: send = fetch, onSend, userAgent } = this.options;
    const text = body && JSON.stringify(body);
    const headers = {
      ...(text && { 'content-type': 'application/json' }),
      ...(bearer && { authorization: `Bearer ${bearer}` }),
      ...(userAgent && { 'user-agent': userAgent }),
      ...(as && (await sessionHeaders(...as, this.now()))),
    };
    onSend?.({ method, path, body: text ?? '', bytes: utf8(text ?? '').length });
    let response: Response;
    let bytes: Uint8Array;
    try {
      response = await send(this.origin + path, {
        method,
        headers,
        body: text,
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT),
      });
      bytes = new Uint8Array(await response.arrayBuffer());
    } catch (cause) {
      throw new FreeSignError(
        'unreachable',
        `The server at ${this.origin} does not answer. Check the connection, and try again.`,
        { cause },
      );
    }
    const offset = Date.parse(response.headers.get('date') ?? '') - Date.now();
    this.clockOffset = Math.abs(offset) > 60_000 ? offset : 0;
    if (response.ok) return bytes;
    const answer = parseJson(bytes) as Partial<ApiError['answer']> | undefined;
    if (typeof answer?.error !== 'string' || typeof answer.message !== 'string')
      throw this.notOurServer(response.status);
    throw new ApiError(response.status, answer as ApiError['answer']);
  }

  private notOurServer(status: number): FreeSignError {
    return status >= 502
      ? new FreeSignError(
          'unreachable',
          `The server at ${this.origin} is away (HTTP ${status}). Try again shortly.`,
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

/** The headers that prove that a request comes from the envelope's session. */
export async function sessionHeaders(
  { envelopeId, key }: Session,
  action: SessionAction,
  at: Date,
): Promise<Record<string, string>> {
  const nonce = toHex(randomBytes(16));
  const timestamp = at.toISOString();
  return {
    'x-fsig-session-signature': await signJson(key, {
      action,
      envelope_id: envelopeId,
      nonce,
      timestamp,
    }),
    'x-fsig-session-nonce': nonce,
    'x-fsig-session-timestamp': timestamp,
    'x-fsig-session-action': action,
  };
}
