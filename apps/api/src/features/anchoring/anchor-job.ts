import { NO_ORIGIN, type Recorded, type Seal } from '@freesign/domain';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Database } from '../../platform/database/database.ts';
import { now } from '../../platform/events/ids.ts';
import { Projector } from '../../platform/events/projector.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { EnvelopeRow, Envelopes, stateOfRow } from '../envelopes/index.ts';
import { AnchorUpgrader } from './anchor-upgrader.ts';
import { Calendars, type Anchoring } from './calendars.ts';
import { LateAnswers } from './late-answers.ts';

const JOB = 'anchors';

/** Visits each envelope with an open anchor, and records how far its anchors have come. */
@Injectable()
export class AnchorJob implements OnApplicationBootstrap {
  constructor(
    private readonly settings: Settings,
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly projector: Projector,
    private readonly envelopes: Envelopes,
    private readonly calendars: Calendars,
    private readonly upgrader: AnchorUpgrader,
    private readonly lateAnswers: LateAnswers,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    this.metrics.gauge('open_anchors', 'Envelopes with an anchor that is not confirmed.', () =>
      this.database.repository(EnvelopeRow).countBy({ has_open_anchor: true }),
    );
    if (this.calendars.urls.length === 0) return;
    this.jobs.every(JOB, this.settings.anchorIntervalSeconds * 1000, (signal) => this.run(signal));
  }

  private async run(signal: AbortSignal): Promise<void> {
    const tables = await this.projector.current();
    const open = await tables.getRepository(EnvelopeRow).find({
      select: { id: true },
      where: { has_open_anchor: true },
      order: { id: 'ASC' },
    });
    const ids = open.map(({ id }) => id);
    await this.jobs.each(JOB, ids, (id) => this.visit(id, signal), signal);
  }

  private async visit(id: string, signal: AbortSignal): Promise<void> {
    const row = await this.database.repository(EnvelopeRow).findOneBy({ id });
    // The table may be in the middle of a rebuild.
    if (!row) return;
    const seals = stateOfRow(row).signers.flatMap((signer) => signer.seals);
    for (const seal of seals) {
      if (signal.aborted) return;
      const advanced = await this.tryToAdvance(seal, signal);
      if (!advanced) continue;
      await this.envelopes.execute(id, NO_ORIGIN, () => ({
        type: 'updateAnchor',
        now: now(),
        anchor: advanced.anchor,
      }));
      this.lateAnswers.store(id, advanced.late);
    }
  }

  /** An anchor that cannot be checked must not hold up the envelope's other anchors. */
  private async tryToAdvance(
    seal: Recorded<Seal>,
    signal: AbortSignal,
  ): Promise<Anchoring | undefined> {
    try {
      return await this.upgrader.advance(seal, signal);
    } catch (error) {
      this.log.warn('An anchor could not be checked.', error);
      return undefined;
    }
  }
}
