import { existing, knownRequest, NO_ORIGIN } from '@freesign/domain';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Database } from '../../platform/database/database.ts';
import { Envelopes } from '../envelopes/envelopes.ts';
import { now } from '../../platform/events/ids.ts';
import { isRefusedForGood, Mailer } from '../../platform/mail/mailer.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { letterFor } from './request-mails.ts';
import { Requests } from './requests.ts';
import { Turns } from './turns.ts';

const MAIL_LOCK = 8787_003;
const LONGEST_WAIT_MILLISECONDS = 300_000;

const OVERDUE = `
  SELECT envelope_id AS id FROM turn_envelopes WHERE is_finalized
  UNION ALL SELECT id FROM requests WHERE expires_at < $1 LIMIT 1000`;

/** What follows from a request's events without anyone asking. The projections say where to look; the streams decide. */
@Injectable()
export class RequestJobs implements OnApplicationBootstrap {
  private readonly retries = new LRUCache<string, { wait: number; at: number }>({ max: 100_000 });

  constructor(
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly requests: Requests,
    private readonly envelopes: Envelopes,
    private readonly turns: Turns,
    private readonly mailer: Mailer,
    private readonly settings: Settings,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    this.jobs.every('turns', 1000, () => this.catchUp());
    this.jobs.every('mail', 300, (signal) => this.sendDueMail(signal));
  }

  private async catchUp(): Promise<void> {
    for (const { id } of await this.database.run<{ id: string }>('overdue-requests', OVERDUE, [
      now(),
    ])) {
      if (id.startsWith('env_')) await this.turns.record(existing(await this.envelopes.load(id)));
      else await this.requests.execute(id, NO_ORIGIN, () => ({ type: 'expire', now: now() }));
    }
  }

  private async sendDueMail(signal: AbortSignal): Promise<void> {
    for (const { id } of await this.database.run<{ id: string }>(
      'due-mail',
      'SELECT id FROM requests WHERE due_mails > 0',
    )) {
      const retry = this.retries.get(id);
      if (signal.aborted || (retry && retry.at > Date.now())) continue;
      // One process at a time for each request, and it reads the stream only once it has the lock.
      const isDone = await this.database.orm.transaction(async (manager) => {
        const [{ isOurs }] = await manager.query<[{ isOurs: boolean }]>(
          'SELECT pg_try_advisory_xact_lock($1, hashtext($2)) AS "isOurs"',
          [MAIL_LOCK, id],
        );
        return !isOurs || this.emptyOutbox(id, signal);
      });
      const wait = Math.min(2 * (retry?.wait ?? 500), LONGEST_WAIT_MILLISECONDS);
      this.retries.set(id, isDone ? undefined : { wait, at: Date.now() + wait });
    }
  }

  /** A crash between a mail and its event sends that mail twice, with the same Message-ID. It never loses one. */
  private async emptyOutbox(id: string, signal: AbortSignal): Promise<boolean> {
    const request = knownRequest(await this.requests.load(id));
    let isDone = true;
    for (const due of request.outbox) {
      if (signal.aborted) break;
      const letter = letterFor(due, request, this.requests, this.settings);
      const failure =
        letter &&
        (await this.mailer.send(letter).then(
          () => undefined,
          (error: unknown) => error,
        ));
      if (failure) {
        this.metrics.mailFailures.inc();
        this.log.warn('A mail was not sent.', failure);
      }
      if (failure && !isRefusedForGood(failure)) isDone = false;
      else
        await this.requests.execute(id, NO_ORIGIN, () => ({
          type: 'recordMail',
          now: now(),
          mailId: due.id,
          wasRefused: failure !== undefined,
        }));
    }
    return isDone;
  }
}
