import { FreeSignError, messageOf } from '@freesign/crypto';

/** A page's own refusal, whose message is already in the reader's language. */
export class TranslatedError extends FreeSignError {}

export function errorText(error: unknown): string {
  return messageOf(error);
}
