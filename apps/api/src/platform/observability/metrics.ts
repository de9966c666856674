import { Counter, Gauge, Registry } from 'prom-client';

/** This process's figures, for Prometheus. */
export class Metrics {
  readonly registry = new Registry();
  readonly tsaFailures = this.counter(
    'tsa_failures',
    'Timestamp requests that failed, or whose answer was refused.',
  );
  readonly calendarFailures = this.counter(
    'calendar_failures',
    'Calls to OpenTimestamps calendars that failed.',
  );
  readonly mailFailures = this.counter('mail_failures', 'Mails that the SMTP server did not take.');

  readonly jobFailures = this.counter('job_failures', 'Background work that failed.', ['job']);
  readonly unreadableEvents = this.counter(
    'unreadable_events',
    'Stored events that this process could not read.',
  );
  readonly answers = this.counter('http_answers', 'Requests that were answered.', ['status']);

  constructor() {
    this.gauge('resident_memory_bytes', "This process's memory.", () =>
      Promise.resolve(process.memoryUsage.rss()),
    );
  }

  private counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({
      name: `freesign_${name}_total`,
      help,
      labelNames,
      registers: [this.registry],
    });
  }

  /** Read at each scrape. While the database is away it is NaN, and the rest is still served. */
  gauge(name: string, help: string, read: () => Promise<number>): void {
    const gauge: Gauge = new Gauge({
      name: `freesign_${name}`,
      help,
      registers: [this.registry],
      collect: async () => gauge.set(await read().catch(() => NaN)),
    });
  }
}
