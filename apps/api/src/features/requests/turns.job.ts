import { existing, NO_ORIGIN } from '@freesign/domain';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Any, LessThan } from 'typeorm';
import { Database } from '../../platform/database/database.ts';
import { now } from '../../platform/events/ids.ts';
import { Projector } from '../../platform/events/projector.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { EnvelopeRow, Envelopes, stateOfRow } from '../envelopes/index.ts';
import { RequestRow, TurnEnvelopeRow } from './requests.entities.ts';
import { Requests } from './requests.ts';
import { Turns } from './turns.ts';

const INTERVAL_MILLISECONDS = 1000;

/**
 * Records the turns that a crash left unrecorded, and ends the requests whose time is up. The
 * tables say where to look; the streams decide. Neither list has a limit, because rows that keep
 * failing would fill it.
 */
@Injectable()
export class TurnsJob implements OnApplicationBootstrap {
  constructor(
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly projector: Projector,
    private readonly requests: Requests,
    private readonly envelopes: Envelopes,
    private readonly turns: Turns,
  ) {}

  onApplicationBootstrap(): void {
    this.jobs.every('turns', INTERVAL_MILLISECONDS, async (signal) => {
      await this.recordFinalizedTurns(signal);
      await this.expireOverdueRequests(signal);
    });
  }

  private async recordFinalizedTurns(signal: AbortSignal): Promise<void> {
    const rows = await this.database.repository(TurnEnvelopeRow).findBy({ is_finalized: true });
    const ids = rows.map(({ envelope_id }) => envelope_id);
    await this.jobs.each('turns', ids, (id) => this.record(id), signal);
  }

  private async expireOverdueRequests(signal: AbortSignal): Promise<void> {
    const rows = await this.database
      .repository(RequestRow)
      .find({ select: { id: true }, where: { expires_at: LessThan(now()) } });
    if (rows.length === 0) return;
    const waiting = await this.requestsWithUnrecordedTurns();
    const ids = rows.map(({ id }) => id).filter((id) => !waiting.has(id));
    await this.jobs.each('expiry', ids, (id) => this.expire(id), signal);
  }

  /**
   * Once a request's expiry is an event, a signature that was given in time no longer counts. So
   * that event waits for each envelope that is finalized, or cannot be read and so may be.
   */
  private async requestsWithUnrecordedTurns(): Promise<Set<string | undefined>> {
    // After a restart, the tables may not yet show the last signatures.
    await this.projector.current();
    const stalled = (await this.projector.stalled()).map(({ stream }) => stream);
    const turns = await this.database
      .repository(TurnEnvelopeRow)
      .findBy([{ is_finalized: true }, { envelope_id: Any(stalled) }]);
    const ids = turns.map(({ envelope_id }) => envelope_id);
    const envelopes = await this.database.repository(EnvelopeRow).findBy({ id: Any(ids) });
    return new Set(envelopes.map((row) => stateOfRow(row).invitation?.request_id));
  }

  private async record(envelopeId: string): Promise<void> {
    await this.turns.record(existing(await this.envelopes.load(envelopeId)));
  }

  private async expire(requestId: string): Promise<void> {
    await this.requests.execute(requestId, NO_ORIGIN, () => ({ type: 'expire', now: now() }));
  }
}
