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
import { Database } from '../../platform/database/database.ts';
import { EventStore, RevisionConflict } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { Projector } from '../../platform/events/projector.ts';
import { chainEvents } from '../../platform/events/streams.ts';
import { Keyring } from '../../platform/keyring/keyring.ts';
import type { LogTip } from './log.entities.ts';

/** The most entries in one append. Keeps it well under the 1 MiB that EventStoreDB takes. */
export const MAX_BATCH = 2000;

interface Work {
  tip: LogTip;
  entries: LogEntry[];
}

// One statement, which a repository cannot say: the tip and the backlog must be of the same moment.
const READ_WORK = `
  SELECT tip, ARRAY(
    SELECT json_build_object(
      'envelope_id', envelope_id,
      'final_pdf_sha256', final_pdf_sha256,
      'verification_code', verification_code
    )
    FROM log_backlog ORDER BY finalized_at, envelope_id LIMIT ${MAX_BATCH}
  ) AS entries
  FROM log_state`;

/**
 * Appends to the log and signs its heads. Any number of processes may run this. Each appends from
 * the tip that it read, and the store lets one of them win.
 */
@Injectable()
export class LogWriter {
  /** One round at a time, shared by all who asked while the one before ran. */
  private readonly rounds = new Batcher(async (callers: null[]) => {
    await this.emptyBacklog();
    return callers;
  }, Infinity);

  constructor(
    private readonly projector: Projector,
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly keyring: Keyring,
  ) {}

  /** Moves what the tables know to be waiting into the log. Throws while the log is stalled. */
  async catchUp(): Promise<void> {
    await this.rounds.submit(null);
  }

  /** Appends the entries at `tip` and signs the head. Throws RevisionConflict if `tip` is old. */
  async write(tip: LogTip, entries: LogEntry[]): Promise<LogTip> {
    // A process may have died between an append and its signature.
    const signed = await this.signHead(tip);
    const logId = this.keyring.signer('log').did;
    const appended = await this.execute(signed, { type: 'append', now: now(), entries, logId });
    return this.signHead(appended);
  }

  private async emptyBacklog(): Promise<void> {
    await this.mustNotBeStalled();
    let hasMore = true;
    while (hasMore) {
      const { tip, entries } = await this.readWork();
      if (entries.length === 0 && !tip.state.unsigned) return;
      const hasWon = await this.tryToWrite(tip, entries);
      hasMore = !hasWon || entries.length === MAX_BATCH;
      // Throws if the winner's event cannot be read. The tip would then never move, and every
      // further try would lose.
      await this.projector.current(LOG_STREAM);
    }
  }

  /** The tip of a stalled log is behind its stream. An idle round need not wait for the tables. */
  private async mustNotBeStalled(): Promise<void> {
    const stalled = await this.projector.stalledAmong([LOG_STREAM]);
    if (stalled.has(LOG_STREAM)) await this.projector.current(LOG_STREAM);
  }

  private async readWork(): Promise<Work> {
    const [work] = await this.database.run<Work>('log-work', READ_WORK);
    if (!work) throw new Error('The table log_state is empty. Run: freesign rebuild');
    return work;
  }

  /** False where another process has appended first. */
  private async tryToWrite(tip: LogTip, entries: LogEntry[]): Promise<boolean> {
    try {
      await this.write(tip, entries);
      return true;
    } catch (error) {
      if (error instanceof RevisionConflict) return false;
      throw error;
    }
  }

  private async signHead(tip: LogTip): Promise<LogTip> {
    const { unsigned } = tip.state;
    if (!unsigned) return tip;
    const key = this.keyring.history.log.find(({ did }) => did === unsigned.log_id);
    if (!key) throw new Error('The log key was rotated. Restart this process.');
    const signature = treeHeadSignature(unsigned, key);
    return this.execute(tip, { type: 'sign', now: now(), signature });
  }

  private async execute(tip: LogTip, command: LogCommand): Promise<LogTip> {
    const decided = logDecider.decide(tip.state, command);
    const events = chainEvents(LOG_STREAM, tip.head, decided, NO_ORIGIN);
    const last = events.at(-1)?.event;
    if (!last) return tip;
    await this.store.append(events);
    return {
      state: decided.reduce(logDecider.evolve, tip.state),
      head: { seq: last.seq, hash: last.event_hash },
    };
  }
}
