import type { IncomingMessage } from 'node:http';
import { refuse } from '@freesign/domain';

/** The Bearer token of an Authorization header, if it has one. */
export function bearerIn(authorization = ''): string | undefined {
  return /^Bearer (\S+)$/i.exec(authorization)?.[1];
}

/** The request's Bearer token, not yet judged. */
export function bearerOf(request: IncomingMessage): string {
  const token = bearerIn(request.headers.authorization);
  if (!token) refuse('unauthorized', 'This route needs the header Authorization: Bearer <token>.');
  return token;
}
