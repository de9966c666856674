import type { DeliveryAnswer } from '@freesign/evidence';
import type { Formatter, Translator } from '@freesign/messages';

type Words = Translator<'integrations'>;

const FAILURES = {
  timeout: 'timeout',
  connection_failed: 'connectionFailed',
  tls_failed: 'tlsFailed',
  host_not_found: 'hostNotFound',
  address_not_allowed: 'addressNotAllowed',
  webhook_disabled: 'webhookDisabled',
  webhook_removed: 'webhookRemoved',
  server_error: 'serverError',
} as const;

export const momentOf = (time: string, format: Formatter): string =>
  format.dateTime(new Date(time), { dateStyle: 'medium', timeStyle: 'medium' });

function lastAttemptOf(
  { failure, response_status: status }: DeliveryAnswer,
  t: Words,
): string | undefined {
  if (failure) return t(`failures.${FAILURES[failure]}`);
  if (status === null) return undefined;
  const isRedirect = status >= 300 && status < 400;
  return t(isRedirect ? 'deliveries.redirected' : 'deliveries.answered', {
    status: String(status),
  });
}

/** How a delivery stands, why, and what comes next. */
export function outcomeOf(delivery: DeliveryAnswer, t: Words, format: Formatter): string {
  const { status, attempts, next_attempt_at: next } = delivery;
  const sentences = [
    attempts > 1 ? t(`retried.${status}`, { count: attempts }) : t(`statuses.${status}`),
    lastAttemptOf(delivery, t),
    next && attempts > 0 && t('deliveries.next', { time: momentOf(next, format) }),
  ];
  return sentences.filter(Boolean).join(' ');
}
