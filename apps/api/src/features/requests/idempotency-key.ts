import type { IncomingMessage } from 'node:http';
import { refuse } from '@freesign/domain';
import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { Documented } from '../../platform/http/operation.ts';

const KEY = /^[ -~]{1,255}$/;

/** Describes the header that `IdempotencyKey` reads. */
export function TakesIdempotencyKey(): MethodDecorator {
  return Documented({
    errors: ['invalid_idempotency_key', 'idempotency_key_reused'],
    optionalHeaders: { 'Idempotency-Key': { type: 'string', pattern: KEY.source } },
  });
}

/** A controller's parameter: the caller's name for what they ask, if they gave one. */
export const IdempotencyKey = createParamDecorator((_: unknown, context: ExecutionContext) => {
  const { headersDistinct } = context.switchToHttp().getRequest<IncomingMessage>();
  const [key, ...more] = headersDistinct['idempotency-key'] ?? [];
  if (key === undefined || (KEY.test(key) && more.length === 0)) return key;
  return refuse(
    'invalid_idempotency_key',
    'Send one Idempotency-Key of 1 to 255 printable ASCII characters, such as a UUID.',
  );
});
