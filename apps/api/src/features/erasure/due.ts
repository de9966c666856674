// When personal data has had its time. It is judged by types and times, which lie in plain.
import { PERSON_ERASED, secondsAfter, type AuditEvent } from '@freesign/domain';
import type { Settings } from '../../platform/settings/settings.ts';
import { sortOf } from './stream-sorts.ts';

type Step = Pick<AuditEvent, 'event_type' | 'created_at'>;

/** What happened before these times has expired. Without `rest`, only the unsigned does. */
export interface Cutoffs {
  unsigned: string;
  rest: string | undefined;
}

const DAY_SECONDS = 24 * 3600;
/** These are the server's doing, and must not prolong anyone's data. */
const HOUSEKEEPING = [PERSON_ERASED, 'anchor.updated'];
const ENDINGS = [
  'request.completed',
  'request.cancelled',
  'request.expired',
  'request.restored',
  'turn.declined',
];

export function cutoffsAt(
  now: string,
  { unsignedDays, retentionDays }: Pick<Settings, 'unsignedDays' | 'retentionDays'>,
): Cutoffs {
  const daysAgo = (days: number): string => secondsAfter(now, -days * DAY_SECONDS);
  return {
    unsigned: daysAgo(unsignedDays),
    rest: retentionDays === undefined ? undefined : daysAgo(retentionDays),
  };
}

export function isSigned(steps: readonly Step[]): boolean {
  return steps.some(({ event_type }) => event_type === 'envelope.signed');
}

function isBefore(step: Step | undefined, cutoff: string | undefined): boolean {
  return step !== undefined && cutoff !== undefined && step.created_at < cutoff;
}

function hasWorkingKey(steps: readonly Step[]): boolean {
  const types = steps.map(({ event_type }) => event_type);
  const sinceErasure = types.slice(types.lastIndexOf(PERSON_ERASED) + 1);
  const count = (type: string): number => sinceErasure.filter((each) => each === type).length;
  return count('api_key.created') > count('api_key.ended');
}

/** A request can be open again after an ending, which only its state tells. */
export function isDue(stream: string, steps: readonly Step[], cutoffs: Cutoffs): boolean {
  const last = steps.findLast(({ event_type }) => !HOUSEKEEPING.includes(event_type));
  switch (sortOf(stream)) {
    case 'ceremony':
      return isSigned(steps) ? isBefore(last, cutoffs.rest) : isBefore(steps[0], cutoffs.unsigned);
    case 'request':
      return isBefore(
        steps.findLast(({ event_type }) => ENDINGS.includes(event_type)),
        cutoffs.rest,
      );
    case 'passkeys':
      return isBefore(last, cutoffs.rest);
    case 'apiKeys':
      return !hasWorkingKey(steps) && isBefore(last, cutoffs.unsigned);
    case 'keyUses':
      return isBefore(last, cutoffs.rest);
    case 'login':
    case 'logouts':
      return isBefore(last, cutoffs.unsigned);
    // It is in use for as long as its sender keeps it.
    case 'webhook':
    case undefined:
      return false;
  }
}
