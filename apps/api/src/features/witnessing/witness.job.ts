import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { isUnreadable } from '../../platform/events/unreadable.ts';
import { RateLimits } from '../../platform/http/rate-limits.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { pause } from '../../platform/jobs/pause.ts';
import { Log } from '../../platform/observability/log.ts';
import { LogReader } from '../transparency/index.ts';
import { alarmWithHint } from './alarm-text.ts';
import { Cosignatures } from './cosignatures.ts';
import { Origins } from './origins.ts';
import { Submitter, type Errand } from './submitter.ts';
import { WitnessMetrics } from './witness-metrics.ts';
import { WitnessSettings, type Witness } from './witness-settings.ts';

/** Lets a head that was fixed just before a round be signed and stored. */
const SETTLE_MILLISECONDS = 200;
const LONGEST_BACK_OFF_SECONDS = 30;
const REMINDER_MILLISECONDS = 3_600_000;

/** What this process has learned of one witness. */
interface Contact {
  witness: Witness;
  /** The last checkpoint that it cosigned for this process. */
  cosigned?: { origin: string; size: number };
  hasBeenAsked: boolean;
  /** In a row. */
  failures: number;
  lastFailure?: string;
}

/** Asks the witnesses to cosign. Each has a loop of its own, and nothing waits for any of them. */
@Injectable()
export class WitnessJob implements OnApplicationBootstrap {
  constructor(
    private readonly settings: WitnessSettings,
    private readonly jobs: Jobs,
    private readonly rateLimits: RateLimits,
    private readonly logReader: LogReader,
    private readonly origins: Origins,
    private readonly cosignatures: Cosignatures,
    private readonly submitter: Submitter,
    private readonly metrics: WitnessMetrics,
    private readonly log: Log,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    // The first start sets the origin. A stream that cannot be read must not stop the signing.
    await this.origins.signer().catch((error: unknown) => {
      if (!isUnreadable(error)) throw error;
    });
    this.jobs.every('fork alarms', REMINDER_MILLISECONDS, () => this.soundAlarms());
    for (const witness of this.settings.witnesses) {
      const contact: Contact = { witness, hasBeenAsked: false, failures: 0 };
      this.jobs.every('witnesses', 0, async (signal) => {
        const errand = await this.errandFor(contact);
        if (errand) await this.run(errand, contact, signal);
        await pause(this.untilNextRound(contact), signal);
      });
    }
  }

  /**
   * A process asks once even where nothing is new. That is how a restore from an old backup is
   * found at the start, before anyone signs on top of it.
   */
  private async errandFor(contact: Contact): Promise<Errand | undefined> {
    const { witness, cosigned } = contact;
    const round = this.settings.roundStart(Date.now());
    const signer = await this.origins.signer();
    const origin = signer.key.name;
    let tree = await this.logReader.tree(round);
    const isKnown = cosigned?.origin === origin;
    if (isKnown && tree.size <= cosigned.size) return undefined;

    const stored = await this.cosignatures.newest(origin, witness.key.vkey);
    if (stored && stored.tree_size >= tree.size) {
      if (isKnown) return undefined;
      tree = { size: stored.tree_size, rootHash: stored.root_hash };
    }
    // The pace holds for all processes together.
    const turn = { name: 'witness', hits: 1, seconds: this.settings.intervalSeconds };
    const isOurTurn = await this.rateLimits.claim(turn, `${witness.key.vkey} ${round}`);
    if (!isOurTurn && contact.hasBeenAsked) return undefined;
    return { witness, signer, tree, oldSize: stored?.tree_size ?? 0 };
  }

  private async run(errand: Errand, contact: Contact, signal: AbortSignal): Promise<void> {
    contact.hasBeenAsked = true;
    try {
      const outcome = await this.submitter.submit(errand, signal);
      if ('size' in outcome) return this.noteSuccess(contact, errand, outcome.size);
      if (await this.origins.recordRefusal(outcome.refusal)) await this.soundAlarms();
      this.noteFailure(contact, 'It refuses the log as a fork.');
    } catch (error) {
      if (!signal.aborted) this.noteFailure(contact, reasonOf(error));
    }
  }

  private noteSuccess(contact: Contact, { witness, signer }: Errand, size: number): void {
    if (contact.failures > 0) {
      this.log.info('A witness cosigns again.', { witness: witness.key.name });
    }
    contact.cosigned = { origin: signer.key.name, size };
    contact.failures = 0;
    contact.lastFailure = undefined;
  }

  /** Every failure is counted, and a reason is logged once. */
  private noteFailure(contact: Contact, reason: string): void {
    const { witness } = contact;
    this.metrics.countFailure(witness);
    if (reason !== contact.lastFailure) {
      const fields = { witness: witness.key.name };
      this.log.warn('A witness did not cosign, and will be asked again.', reason, fields);
    }
    contact.failures += 1;
    contact.lastFailure = reason;
  }

  private untilNextRound({ failures }: Contact): number {
    const { intervalSeconds } = this.settings;
    const now = Date.now();
    const backOff = Math.min(Math.max(0, failures - 1), LONGEST_BACK_OFF_SECONDS) * 1000;
    const next = this.settings.roundStart(now + backOff) + intervalSeconds * 1000;
    return next - now + SETTLE_MILLISECONDS;
  }

  private async soundAlarms(): Promise<void> {
    const { alarms } = await this.origins.state();
    for (const alarm of alarms) {
      this.log.error('FORK ALARM: a witness has refused the log.', alarmWithHint(alarm));
    }
  }
}

/** fetch() says only "fetch failed", and keeps what happened in the cause. */
function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { cause } = error as { cause?: NodeJS.ErrnoException };
  const detail = cause?.code ?? cause?.message;
  return detail ? `${error.message} (${detail})` : error.message;
}
