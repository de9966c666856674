/**
 * What an error's sentence names, so that it can be said in another language. `reason` tells apart
 * the causes that share a code.
 */
export type ErrorParams = Readonly<Record<string, unknown>>;

/**
 * Every failure that a caller can act on: a stable code, and a sentence that names the cause and
 * the way out.
 */
export class FreeSignError extends Error {
  override readonly name: string = 'FreeSignError';
  declare readonly params?: ErrorParams;

  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions & { params?: ErrorParams },
  ) {
    super(message, options);
    if (options?.params) this.params = options.params;
  }
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Whether an error is ours and has one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): error is FreeSignError {
  return error instanceof FreeSignError && codes.includes(error.code);
}

/** Runs a third-party parser, whose own errors say nothing useful about untrusted input. */
export function parsing<T>(code: string, message: string, parse: () => T): T {
  try {
    return parse();
  } catch (cause) {
    throw cause instanceof FreeSignError ? cause : new FreeSignError(code, message, { cause });
  }
}
