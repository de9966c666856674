import { FreeSignError, messageOf, type ErrorParams } from '@freesign/crypto';
import { AdditionError, FieldError, FieldSpecError } from '@freesign/pdf';
import { transferHandlers } from 'comlink';

/** An error as it crosses between the worker and the page. */
interface SentError {
  code: string;
  message: string;
  params?: ErrorParams;
  /** The name of the field at fault, or the index of the addition. */
  field?: string;
  addition?: number;
  /** The place of the field at fault in a request's plan. */
  index?: number;
}

function toSent(error: unknown): SentError {
  if (!(error instanceof FreeSignError))
    return { code: 'internal_error', message: messageOf(error) };
  const { code, message, params, field, addition, index }: SentError = error;
  return { code, message, params, field, addition, index };
}

/**
 * Comlink would drop an error's code, and what it is about, on its way between the worker and the
 * page. Call this on both sides.
 */
export function keepErrorCodes(): void {
  const standard = transferHandlers.get('throw');
  if (!standard) throw new Error('Comlink has no handler for errors.');
  transferHandlers.set('throw', {
    canHandle: (value): value is unknown => standard.canHandle(value),
    serialize: (thrown) => [toSent((thrown as { value: unknown }).value), []],
    deserialize(sent) {
      const { code, message, params, field, addition, index } = sent as SentError;
      if (field !== undefined) throw new FieldError(code, message, field, params);
      if (addition !== undefined) throw new AdditionError(code, message, addition, params);
      if (index !== undefined) throw new FieldSpecError(code, message, index, params);
      throw new FreeSignError(code, message, { params });
    },
  });
}
