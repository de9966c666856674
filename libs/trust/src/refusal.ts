import { FreeSignError } from '@freesign/crypto';

/** Several times the largest national list. */
export const MAX_LIST_BYTES = 20 * 2 ** 20;

/** `problem` continues the sentence "The list…". */
export function refused(problem: string, code = 'invalid_trusted_list'): FreeSignError {
  return new FreeSignError(code, `The list ${problem}`);
}

export const tooLarge = (): FreeSignError =>
  refused(`is larger than ${MAX_LIST_BYTES / 2 ** 20} MiB.`);

/** A list's own words, short enough for a message. */
export const quoted = (text = ''): string => JSON.stringify(text.slice(0, 100));
