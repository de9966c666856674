import { messageOf } from '@freesign/crypto';

/** PostgreSQL's classes for a broken connection, no resources, a shutdown and a standby. */
const SQL_STATES = /^(08...|53...|57P0.|25006)$/;

const NETWORK_CODES = new Set([
  ...['ECONNREFUSED', 'ECONNRESET', 'ECONNABORTED', 'EPIPE', 'ETIMEDOUT', 'EADDRNOTAVAIL'],
  ...['EHOSTUNREACH', 'EHOSTDOWN', 'ENETUNREACH', 'ENETDOWN', 'ENOTFOUND', 'EAI_AGAIN'],
]);

/** The driver and TypeORM give these no code. */
const DRIVER_MESSAGES = [
  ...['Connection terminated', 'timeout exceeded', 'Query read timeout', 'not queryable'],
  ...['already released', 'Cannot use a pool'],
];

/** True where the database or the event store is away, as opposed to a fault of ours. */
export function isOutage(error: unknown): boolean {
  const { code = '', syscall } = (error ?? {}) as NodeJS.ErrnoException;
  if (code === 'store_unavailable' || SQL_STATES.test(code) || NETWORK_CODES.has(code)) return true;
  // A Unix socket that is gone gives ENOENT, as any missing file does.
  if (syscall === 'connect') return true;
  const message = messageOf(error);
  return DRIVER_MESSAGES.some((words) => message.includes(words));
}
