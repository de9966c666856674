import { FreeSignError, messageOf } from '@freesign/crypto';
import { transferHandlers } from 'comlink';

/**
 * Comlink would drop an error's code on its way between the worker and the page. Call this on both
 * sides.
 */
export function keepErrorCodes(): void {
  const standard = transferHandlers.get('throw');
  if (!standard) throw new Error('Comlink has no handler for errors.');
  transferHandlers.set('throw', {
    canHandle: (value): value is unknown => standard.canHandle(value),
    serialize(thrown) {
      const { value } = thrown as { value: unknown };
      return [
        {
          code: value instanceof FreeSignError ? value.code : 'internal_error',
          message: messageOf(value),
        },
        [],
      ];
    },
    deserialize(sent) {
      const { code, message } = sent as FreeSignError;
      throw new FreeSignError(code, message);
    },
  });
}
