import { FreeSignError, type ErrorParams } from '@freesign/crypto';

/** Throws an error with a stable code, and a sentence for the user. */
export function refuse(code: string, message: string, params?: ErrorParams): never {
  throw new FreeSignError(code, message, { params });
}
