import { FreeSignError, messageOf } from '@freesign/crypto';
import type { AuditEvent } from '@freesign/domain';

/** A data key is gone, and no erasure says why. */
export const KEY_MISSING = 'data_key_missing';

const CODES = ['event_version_unknown', 'event_unreadable', KEY_MISSING];

/** True for the error with which a stream answers while one of its events cannot be read. */
export function isUnreadable(error: unknown): error is FreeSignError {
  return error instanceof FreeSignError && CODES.includes(error.code);
}

/** The operator's name for an event. A stream's id unlocks names, so it stays out of logs. */
export const nameOfEvent = ({ id, event_type, seq }: AuditEvent): string =>
  `${id} (${event_type}, number ${seq} of its stream)`;

/** What a caller is told. The cause, which names the event, goes to the log. */
export function unreadableStream(eventName: string, failure: unknown): FreeSignError {
  const cause = new Error(`The event ${eventName} cannot be read: ${messageOf(failure)}`);
  if (isUnreadable(failure) && failure.code === 'event_version_unknown') {
    const message = 'A newer FreeSign wrote this record. Try again once the server is upgraded.';
    return new FreeSignError(failure.code, message, { cause });
  }
  if (isUnreadable(failure) && failure.code === KEY_MISSING) {
    const message =
      'The key to this record is missing, though nobody erased it. Tell the operator.';
    return new FreeSignError(KEY_MISSING, message, { cause });
  }
  const message = 'This record cannot be read at the moment. Tell the operator of this server.';
  return new FreeSignError('event_unreadable', message, { cause });
}

/** Hears of each event that this process fails to read, to log and count it. */
export type OnUnreadable = (event: AuditEvent, failure: unknown) => void;
