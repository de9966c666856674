import { randomBytes } from 'node:crypto';
import { noteSigner, type NoteSigner } from '@freesign/crypto';
import {
  CHECKPOINTS_STREAM,
  checkpointsDecider,
  NO_ORIGIN,
  type CheckpointsCommand,
  type CheckpointsEvent,
  type CheckpointsState,
  type ForkRefusal,
  type LogOrigin,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { Streams } from '../../platform/events/streams.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Settings } from '../../platform/settings/settings.ts';

const SUFFIX_BYTES = 6;

/**
 * The log's origin, its key, and the alarms. The key follows from the deployment's secret and the
 * origin, so every host that has a copy of keys.json has it, and so has every backup.
 */
@Injectable()
export class Origins {
  private readonly streams: Streams<CheckpointsState, CheckpointsCommand, CheckpointsEvent>;
  private readonly signers = new Map<string, NoteSigner>();

  constructor(
    store: EventStore,
    private readonly secrets: Secrets,
    private readonly settings: Settings,
  ) {
    this.streams = new Streams(store, checkpointsDecider);
  }

  /** From the stream each time, so that a new origin needs no restart. */
  state(): Promise<CheckpointsState> {
    return this.streams.load(CHECKPOINTS_STREAM);
  }

  /** The key of the origin in use. Sets the first origin where there is none. */
  async signer(): Promise<NoteSigner> {
    const inUse = (await this.state()).origins.at(-1);
    if (inUse) return this.signerOf(inUse.origin);
    // Not random: a log that goes on from a backup of before its first origin must get the same
    // one again, or the witnesses would not recognise the fork.
    const suffix = this.secrets.hmac('check', 'origin').slice(0, 2 * SUFFIX_BYTES);
    await this.execute({ type: 'begin', now: now(), ...this.originWith(suffix) });
    return this.signer();
  }

  signerOf(origin: string): NoteSigner {
    const signer = this.signers.get(origin) ?? noteSigner(origin, this.secrets.noteSeed(origin));
    this.signers.set(origin, signer);
    return signer;
  }

  /** Random, since the events of a restored backup do not know every origin that has been used. */
  async beginAnew(): Promise<LogOrigin> {
    const origin = this.originWith(randomBytes(SUFFIX_BYTES).toString('hex'));
    await this.execute({ type: 'beginAnew', now: now(), ...origin });
    return origin;
  }

  /** False where the alarm stood already. */
  recordRefusal(refusal: ForkRefusal): Promise<boolean> {
    return this.execute({ type: 'recordRefusal', now: now(), refusal });
  }

  async dismiss(witness: string): Promise<void> {
    await this.execute({ type: 'dismiss', now: now(), witness });
  }

  private originWith(suffix: string): LogOrigin {
    const origin = `${new URL(this.settings.publicUrl).hostname}/log/${suffix}`;
    return { origin, log_key: this.signerOf(origin).key.vkey };
  }

  private async execute(command: CheckpointsCommand): Promise<boolean> {
    const { events } = await this.streams.execute(CHECKPOINTS_STREAM, NO_ORIGIN, () => command);
    return events.length > 0;
  }
}
