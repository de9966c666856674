import { messageOf } from '@freesign/crypto';

/** Node's codes, for those who do not know them by heart. */
const IN_WORDS: Record<string, string> = {
  ECONNREFUSED: 'Nothing listens at that address',
  ENOTFOUND: 'The host name is not known',
  EAI_AGAIN: 'The host name could not be looked up',
  ECONNRESET: 'The connection was cut',
  UND_ERR_SOCKET: 'The connection was cut',
  ERR_SSL_WRONG_VERSION_NUMBER: 'That port does not speak TLS',
};

/**
 * The innermost cause of an error, as a sentence. The outer ones say "fetch failed", or are worded
 * for signers.
 */
export function innermostCause(error: unknown): string {
  const { cause, code = '', name } = (error ?? {}) as NodeJS.ErrnoException;
  if (cause) return innermostCause(cause);
  if (name === 'TimeoutError') return 'No answer came in time.';
  if (Object.hasOwn(IN_WORDS, code)) return `${IN_WORDS[code]} (${code}).`;
  return asSentence(messageOf(error) || code);
}

export const asSentence = (text: string): string => text.trim().replace(/(?<![.!?])$/, '.');
