import type { IncomingMessage } from 'node:http';
import { refuse } from '@freesign/domain';

/** The request's Bearer token, not yet judged. */
export function bearerOf(request: IncomingMessage): string {
  const token = /^Bearer (\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
  if (!token) refuse('unauthorized', 'This route needs the header Authorization: Bearer <token>.');
  return token;
}
