import { LRUCache } from 'lru-cache';
import type { Log } from '../observability/log.ts';
import type { Metrics } from '../observability/metrics.ts';
import { nameOfEvent, type OnUnreadable } from './unreadable.ts';

/** Names each unreadable event in the log and counts it, once however often it is met. */
export function unreadableReporter(log: Log, metrics: Metrics): OnUnreadable {
  const reported = new LRUCache<string, true>({ max: 10_000 });
  return (event, failure) => {
    const key = `${event.envelope_id} ${event.seq}`;
    if (reported.has(key)) return;
    reported.set(key, true);
    metrics.unreadableEvents.inc();
    const message = 'An event cannot be read. Its stream waits, and all others go on.';
    log.error(message, failure, { event: nameOfEvent(event) });
  };
}
