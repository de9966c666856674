import { NO_ORIGIN, type Anchor } from '@freesign/domain';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { now } from '../../platform/events/ids.ts';
import { pause } from '../../platform/jobs/pause.ts';
import { Log } from '../../platform/observability/log.ts';
import { Envelopes } from '../envelopes/index.ts';
import { Calendars, type Anchoring } from './calendars.ts';

/** Between looks at whether the envelope is final. After the last, the answer is stored anyway. */
const WAITS_MILLISECONDS = [500, 1000, 2000, 4000, 8000, 15_000, 30_000];

/** Adds to a stored anchor what calendars said after the seal was answered. */
@Injectable()
export class LateAnswers implements OnModuleDestroy {
  private readonly open = new Map<Promise<void>, AbortController>();

  constructor(
    private readonly envelopes: Envelopes,
    private readonly calendars: Calendars,
    private readonly log: Log,
  ) {}

  /** Call it once the anchor's event is stored. It works in the background. */
  store(envelopeId: string, late: Anchoring['late']): void {
    if (!late) return;
    const hurry = new AbortController();
    const work: Promise<void> = late
      .then((anchor) => anchor && this.record(envelopeId, anchor, hurry.signal))
      .catch((error: unknown) => this.log.warn("A calendar's late answer was not stored.", error))
      .finally(() => this.open.delete(work));
    this.open.set(work, hurry);
  }

  /** What has arrived is stored at once, and what has not is given up. */
  async onModuleDestroy(): Promise<void> {
    this.calendars.hangUp();
    for (const hurry of this.open.values()) hurry.abort();
    await Promise.all(this.open.keys());
  }

  private async record(envelopeId: string, anchor: Anchor, hurry: AbortSignal): Promise<void> {
    // The signer's device is about to sign the chain's head, which an event of ours would move.
    for (const wait of WAITS_MILLISECONDS) {
      if (hurry.aborted || (await this.envelopes.load(envelopeId))?.final) break;
      await pause(wait, hurry);
    }
    await this.envelopes.execute(envelopeId, NO_ORIGIN, () => ({
      type: 'updateAnchor',
      now: now(),
      anchor,
    }));
  }
}
