import type { AuditEvent } from '@freesign/domain';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Database } from '../../platform/database/database.ts';
import { Erasures } from '../../platform/events/erasures.ts';
import { EventStore } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { Projector } from '../../platform/events/projector.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { RequestErasure, Requests } from '../requests/index.ts';
import { cutoffsAt, isDue, isSigned, type Cutoffs } from './due.ts';
import { requestOf, sortOf } from './stream-sorts.ts';

const JOB = 'expiry';
const INTERVAL_MILLISECONDS = 3600_000;

/** One page of the keys, so that no statement takes longer as the table grows. */
const NEXT_KEYS = `
  SELECT keys.stream, min(keys.created_at) FILTER (WHERE keys.erased_at IS NULL) AS oldest,
    EXISTS (
      SELECT FROM envelopes WHERE id = keys.stream AND signed_document_sha256 IS NOT NULL
    ) AS is_signed
  FROM data_keys AS keys WHERE keys.stream > $1
  GROUP BY keys.stream ORDER BY keys.stream LIMIT 2000`;

interface Candidate {
  stream: string;
  /** When its oldest living key was made. */
  oldest: string | null;
  is_signed: boolean;
}

function mayBeDue({ stream, oldest, is_signed }: Candidate, cutoffs: Cutoffs): boolean {
  const sort = sortOf(stream);
  const isKeptLonger = is_signed || sort === 'request' || sort === 'passkeys' || sort === 'keyUses';
  const cutoff = isKeptLonger ? cutoffs.rest : cutoffs.unsigned;
  return oldest !== null && cutoff !== undefined && oldest < cutoff;
}

/** Erases what has had its time. The tables say where to look; the stream decides. */
@Injectable()
export class ExpiryJob implements OnApplicationBootstrap {
  constructor(
    private readonly settings: Settings,
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly projector: Projector,
    private readonly store: EventStore,
    private readonly erasures: Erasures,
    private readonly requests: Requests,
    private readonly requestErasure: RequestErasure,
  ) {}

  onApplicationBootstrap(): void {
    this.jobs.every(JOB, INTERVAL_MILLISECONDS, (signal) => this.run(signal));
  }

  private async run(signal: AbortSignal): Promise<void> {
    await this.projector.current();
    const cutoffs = cutoffsAt(now(), this.settings);
    let after: string | undefined = '';
    while (after !== undefined && !signal.aborted) {
      const page: Candidate[] = await this.database.run<Candidate>('next-keys', NEXT_KEYS, [after]);
      const streams = page.filter((row) => mayBeDue(row, cutoffs)).map(({ stream }) => stream);
      await this.jobs.each(JOB, streams, (stream) => this.expire(stream, cutoffs), signal);
      after = page.at(-1)?.stream;
    }
  }

  private async expire(stream: string, cutoffs: Cutoffs): Promise<void> {
    if (sortOf(stream) === 'request') {
      if (await this.isRequestDue(stream, cutoffs)) await this.requestErasure.expire(stream);
      return;
    }
    // A request's bundle needs each of its signatures, however early that was given.
    const events = await this.eventsOf(stream);
    const request = isSigned(events) && requestOf(events);
    if (request && !(await this.isRequestDue(request, cutoffs))) return;
    await this.erasures.erase(stream, 'all', 'expiry', (steps) => isDue(stream, steps, cutoffs));
  }

  private async isRequestDue(id: string, cutoffs: Cutoffs): Promise<boolean> {
    if (!isDue(id, await this.eventsOf(id), cutoffs)) return false;
    return (await this.requests.load(id))?.status !== 'pending';
  }

  private async eventsOf(stream: string): Promise<AuditEvent[]> {
    return (await this.store.read(stream)).map(({ event }) => event);
  }
}
