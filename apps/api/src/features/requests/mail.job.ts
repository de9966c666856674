import { FreeSignError } from '@freesign/crypto';
import { knownRequest, NO_ORIGIN } from '@freesign/domain';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { MoreThan } from 'typeorm';
import { Database } from '../../platform/database/database.ts';
import { now } from '../../platform/events/ids.ts';
import { RateLimits, type Limit } from '../../platform/http/rate-limits.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { isRefusedForGood, isUnconfirmed } from '../../platform/mail/mail-fault.ts';
import { MailQuotas } from '../../platform/mail/mail-quotas.ts';
import { Mailer, type Mail } from '../../platform/mail/mailer.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { RequestMails, type CausedMail } from './request-mails.ts';
import { RequestRow } from './requests.entities.ts';
import { Requests } from './requests.ts';

const MAIL_LOCK = 8787_003;
const INTERVAL_MILLISECONDS = 300;
const FIRST_WAIT_MILLISECONDS = 1000;
const LONGEST_WAIT_MILLISECONDS = 300_000;
/** How long a mail that is on its way can hold up the server's stop. */
const STOP_MILLISECONDS = 5000;
/** A mail that may have arrived is not sent again for this long, by any process. */
const UNCONFIRMED: Limit = { name: 'mail-unconfirmed', hits: 1, seconds: 3600 };

const HAS_DUE_MAIL = { due_mails: MoreThan(0) };

/** `refused` is for good; `delayed` is worth another try. */
type Delivery = 'sent' | 'refused' | 'delayed';

/** Sends what waits in each request's outbox. The table says where to look; the stream decides. */
@Injectable()
export class MailJob implements OnApplicationBootstrap {
  /** For each request whose mail was delayed: its last wait, and when that ends. */
  private readonly backOffs = new LRUCache<string, { wait: number; until: number }>({
    max: 100_000,
  });

  constructor(
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly requests: Requests,
    private readonly mails: RequestMails,
    private readonly mailer: Mailer,
    private readonly limits: RateLimits,
    private readonly quotas: MailQuotas,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    this.jobs.every('mail', INTERVAL_MILLISECONDS, (signal) => this.sendDueMail(signal));
    this.metrics.gauge('mail_backlog', 'Mails that wait to be sent.', () => this.backlog());
  }

  private async backlog(): Promise<number> {
    return (await this.database.repository(RequestRow).sum('due_mails', HAS_DUE_MAIL)) ?? 0;
  }

  private async sendDueMail(signal: AbortSignal): Promise<void> {
    const rows = await this.database
      .repository(RequestRow)
      .find({ select: { id: true }, where: HAS_DUE_MAIL });
    const ids = rows.map(({ id }) => id);
    await this.jobs.each('mail', ids, (id) => this.sendWithBackOff(id, signal), signal);
  }

  private async sendWithBackOff(id: string, signal: AbortSignal): Promise<void> {
    const last = this.backOffs.get(id);
    if (last && last.until > Date.now()) return;
    const isDelayed = await this.sendUnderLock(id, signal);
    if (!isDelayed) {
      this.backOffs.delete(id);
      return;
    }
    const wait = last
      ? Math.min(2 * last.wait, LONGEST_WAIT_MILLISECONDS)
      : FIRST_WAIT_MILLISECONDS;
    this.backOffs.set(id, { wait, until: Date.now() + wait });
  }

  /**
   * One process at a time sends for a request, and it reads the stream only once it has the lock.
   * Returns whether a mail was delayed.
   */
  private sendUnderLock(id: string, signal: AbortSignal): Promise<boolean> {
    return this.database.orm.transaction(async (manager) => {
      // Raw SQL, since a repository cannot take an advisory lock.
      const [{ isOurs }] = await manager.query<[{ isOurs: boolean }]>(
        'SELECT pg_try_advisory_xact_lock($1, hashtext($2)) AS "isOurs"',
        [MAIL_LOCK, id],
      );
      if (!isOurs) return false;
      return this.sendOutbox(id, signal);
    });
  }

  /**
   * A crash between a mail and its event sends that mail twice, with the same Message-ID. It never
   * loses one. Returns whether a mail was delayed.
   */
  private async sendOutbox(id: string, signal: AbortSignal): Promise<boolean> {
    const request = knownRequest(await this.requests.load(id));
    let isDelayed = false;
    for (const due of request.outbox) {
      if (signal.aborted) break;
      const mail = await this.mails.compose(request, due);
      const delivery = mail ? await this.deliver(mail, signal) : 'sent';
      if (delivery === 'delayed') {
        isDelayed = true;
        continue;
      }
      await this.requests.execute(id, NO_ORIGIN, () => ({
        type: 'recordMail',
        now: now(),
        mailId: due.id,
        wasRefused: delivery === 'refused',
      }));
    }
    return isDelayed;
  }

  /** Nothing where a quota is used up. Such a mail waits, since its news is owed all the same. */
  private async charge({ mail, sender }: CausedMail): Promise<(() => Promise<void>) | undefined> {
    try {
      return await this.limits.take(...this.quotas.forDelivery(sender, mail.to));
    } catch (error) {
      if (error instanceof FreeSignError && error.code === 'rate_limited') return undefined;
      throw error;
    }
  }

  private async deliver(caused: CausedMail, stopping: AbortSignal): Promise<Delivery> {
    const { mail } = caused;
    if (await this.limits.isClaimed(UNCONFIRMED, mail.id)) return 'delayed';
    const release = await this.charge(caused);
    if (!release) return 'delayed';
    try {
      await this.send(mail, stopping);
      return 'sent';
    } catch (error) {
      this.metrics.mailFailures.inc();
      this.log.warn('A mail was not sent.', error);
      if (isRefusedForGood(error)) return 'refused';
      if (isUnconfirmed(error)) await this.limits.claim(UNCONFIRMED, mail.id);
      await release();
      return 'delayed';
    }
  }

  private async send(mail: Mail, stopping: AbortSignal): Promise<void> {
    const patience = new AbortController();
    const stopSoon = (): void => void setTimeout(() => patience.abort(), STOP_MILLISECONDS).unref();
    if (stopping.aborted) stopSoon();
    stopping.addEventListener('abort', stopSoon);
    try {
      await this.mailer.send(mail, patience.signal);
    } finally {
      stopping.removeEventListener('abort', stopSoon);
    }
  }
}
