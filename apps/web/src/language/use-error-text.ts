import { errorText } from './error-text.ts';

/** Says anything that was thrown in the reader's language. Show it in `Problem` or `ErrorText`. */
export function useErrorText(): (error: unknown) => string {
  return errorText;
}
