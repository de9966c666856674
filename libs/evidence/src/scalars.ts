import { idPattern, SHA256_HEX } from '@freesign/domain';
import * as z from 'zod';

// Compiling schemas needs `new Function`, which the pages' content security policy forbids.
z.config({ jitless: true });

export const sha256Hex = z.string().regex(SHA256_HEX);
export const time = z.iso.datetime({ offset: true });
export const base64url = z.string().regex(/^[A-Za-z0-9_-]+$/);
/** A whole number, from 0. */
export const count = z.int().min(0);
/** An id of one kind, such as `env_` and 32 hex digits. */
export const id = (prefix: string): z.ZodString => z.string().regex(idPattern(prefix));

/** A P-256 public key. */
export const publicJwk = z.looseObject({
  kty: z.literal('EC'),
  crv: z.literal('P-256'),
  x: z.string().regex(/^[A-Za-z0-9_-]{43}$/),
  y: z.string().regex(/^[A-Za-z0-9_-]{43}$/),
});

/** The first thing wrong with a value, as a phrase. */
export function firstProblem({ issues: [issue] }: z.ZodError): string {
  return `${issue?.path.join('.') || 'the whole'}: ${issue?.message}`;
}
