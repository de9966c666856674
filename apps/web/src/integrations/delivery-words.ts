import type { DeliveryAnswer } from '@freesign/evidence';

const FAILURES: Record<NonNullable<DeliveryAnswer['failure']>, string> = {
  timeout: 'The endpoint did not answer in time.',
  connection_failed: 'The connection was refused, or broke.',
  tls_failed: 'No secure connection could be made. Check the endpoint’s certificate.',
  host_not_found: 'The host name was not found.',
  address_not_allowed: 'The host name leads to an address that is not public.',
  webhook_disabled: 'The webhook was off.',
  webhook_removed: 'The webhook was removed.',
  server_error: 'This server could not send it.',
};

const STATUSES = { pending: 'Waiting', delivered: 'Delivered', failed: 'Failed' };

export const momentOf = (time: string): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

function lastAttemptOf({ failure, response_status: status }: DeliveryAnswer): string | undefined {
  if (failure) return FAILURES[failure];
  if (status === null) return undefined;
  const isRedirect = status >= 300 && status < 400;
  const advice = isRedirect ? ' Redirects are not followed: add the address that it leads to.' : '';
  return `The endpoint answered ${status}.${advice}`;
}

/** How a delivery stands, why, and what comes next. */
export function outcomeOf(delivery: DeliveryAnswer): string {
  const { status, attempts, next_attempt_at: next } = delivery;
  const sentences = [
    attempts > 1 ? `${STATUSES[status]}, after ${attempts} attempts.` : `${STATUSES[status]}.`,
    lastAttemptOf(delivery),
    next && attempts > 0 && `Next attempt ${momentOf(next)}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
