import {
  LOG_STREAM,
  logDecider,
  NO_ORIGIN,
  type LogCommand,
  type LogEntry,
} from '@freesign/domain';
import { treeHeadSignature } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Batcher } from '../../platform/database/batcher.ts';
import { RevisionConflict } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { chainEvents } from '../../platform/events/streams.ts';
import { Keyring } from '../../platform/keys/keyring.ts';
import { Storage } from '../../storage.ts';
import type { LogTip } from './log.projection.ts';

/** Keeps an append well under the 1 MiB that EventStoreDB takes. */
export const MAX_BATCH = 2000;

// One statement, so that the tip and the backlog are of the same moment.
const WORK = `SELECT tip, ARRAY(
  SELECT json_build_object('envelope_id', envelope_id, 'final_pdf_sha256', final_pdf_sha256, 'verification_code', verification_code)
  FROM log_backlog ORDER BY finalized_at, envelope_id LIMIT ${MAX_BATCH}) AS entries FROM log_state`;

/** Any number of processes may run this. Each appends from the tip that it read, and the store lets one of them win. */
@Injectable()
export class LogWriter {
  private readonly rounds = new Batcher(
    async (callers: null[]) => (await this.round(), callers),
    Infinity,
  );

  constructor(
    private readonly storage: Storage,
    private readonly keyring: Keyring,
  ) {}

  /** Moves what the projections know to be waiting into the log. */
  catchUp(): Promise<unknown> {
    return this.rounds.submit(null);
  }

  private async round(): Promise<void> {
    for (let hasMore = true; hasMore;) {
      const [{ tip, entries }] = (await this.storage.database.run<{
        tip: LogTip;
        entries: LogEntry[];
      }>('log-work', WORK)) as [{ tip: LogTip; entries: LogEntry[] }];
      if (entries.length === 0 && !tip.state.unsigned) return;
      hasMore = entries.length === MAX_BATCH;
      await this.write(tip, entries).catch((error: unknown) =>
        error instanceof RevisionConflict ? (hasMore = true) : Promise.reject(error as Error),
      );
      await this.storage.projector.current();
    }
  }

  async write(tip: LogTip, entries: LogEntry[]): Promise<LogTip> {
    // A process may have died between an append and its signature.
    const signed = await this.sign(tip);
    return this.sign(
      await this.execute(signed, {
        type: 'append',
        now: now(),
        entries,
        logId: this.keyring.signer('log').did,
      }),
    );
  }

  private async sign(tip: LogTip): Promise<LogTip> {
    const { unsigned } = tip.state;
    if (!unsigned) return tip;
    const key = this.keyring.history.log.find(({ did }) => did === unsigned.log_id);
    if (!key) throw new Error('The log key was rotated. Restart this process.');
    return this.execute(tip, {
      type: 'sign',
      now: now(),
      signature: treeHeadSignature(unsigned, key),
    });
  }

  private async execute(tip: LogTip, command: LogCommand): Promise<LogTip> {
    const decided = logDecider.decide(tip.state, command);
    const events = chainEvents(LOG_STREAM, tip.head, decided, NO_ORIGIN);
    const last = events.at(-1)?.event;
    if (!last) return tip;
    await this.storage.store.append(events);
    return {
      state: decided.reduce(logDecider.evolve, tip.state),
      head: { seq: last.seq, hash: last.event_hash },
    };
  }
}
