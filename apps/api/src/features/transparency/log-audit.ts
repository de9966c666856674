import { canonicalJson } from '@freesign/crypto';
import {
  dataOf,
  KEYS_STREAM,
  LOG_STREAM,
  logDecider,
  type AuditEvent,
  type LogEntry,
  type LogEvent,
  type SignedTreeHead,
} from '@freesign/domain';
import { isAuthenticHead } from '@freesign/evidence';
import { entryFor, toLogEvent } from './log-events.ts';

type Appended = Extract<LogEvent, { type: 'log.appended' }>;

const factsOf = (entry: LogEntry): string => `${entry.final_pdf_sha256} ${entry.verification_code}`;

/** Is shown every event in order, and holds the log against the documents that were finalized. */
export class LogAudit {
  /** The envelopes that are finalized and not in the log so far, with what their entry must say. */
  readonly waiting = new Map<string, string>();
  private state = logDecider.initial;
  private logKeys: string[] = [];

  /**
   * `unreadable` holds the streams that the caller has reported and shows no more of. The log is
   * not blamed for what those may have said.
   */
  constructor(
    private readonly report: (problem: string) => void,
    private readonly unreadable: ReadonlySet<string> = new Set(),
  ) {}

  /** The number of entries so far. */
  get size(): number {
    return this.state.size;
  }

  /** Throws on an event that it needs and cannot read. */
  async see(stored: AuditEvent): Promise<void> {
    if (stored.event_type === 'envelope.finalized') {
      this.waiting.set(stored.envelope_id, factsOf(entryFor(stored)));
    }
    if (stored.envelope_id === KEYS_STREAM) this.logKeys = dataOf(stored).log as string[];
    if (stored.envelope_id === LOG_STREAM) await this.check(toLogEvent(stored));
  }

  private async check(event: LogEvent): Promise<void> {
    if (event.type === 'log.appended') {
      event.data.entries.forEach((entry, i) => this.checkEntry(entry, this.size + i + 1));
      this.checkNewHead(event);
    } else {
      await this.checkSignedHead(event.data.signed_tree_head);
    }
    this.state = logDecider.evolve(this.state, event);
  }

  private checkEntry(entry: LogEntry, id: number): void {
    const { envelope_id: envelopeId } = entry;
    const expected = this.waiting.get(envelopeId);
    this.waiting.delete(envelopeId);
    if (expected === undefined && this.unreadable.has(envelopeId)) return;
    if (expected !== factsOf(entry)) {
      this.report(`Log entry ${id} is a repeat, or is not what ${envelopeId} finalized.`);
    }
  }

  private checkNewHead({ at, data: { entries, head, peaks } }: Appended): void {
    if (this.state.unsigned) {
      this.report(`The tree head for ${this.size} entries was never signed.`);
    }
    const [recomputed] = logDecider.decide(
      { ...this.state, unsigned: undefined },
      { type: 'append', now: at, entries, logId: head.log_id },
    );
    if (canonicalJson(recomputed?.data ?? null) !== canonicalJson({ entries, head, peaks })) {
      this.report(`The tree head for ${head.tree_size} entries does not follow from the entries.`);
    }
  }

  private async checkSignedHead(head: SignedTreeHead): Promise<void> {
    const expected = { ...this.state.unsigned, signature: head.signature };
    const isExpected = canonicalJson(expected) === canonicalJson(head);
    const mayBeOurKey = this.logKeys.includes(head.log_id) || this.unreadable.has(KEYS_STREAM);
    if (isExpected && mayBeOurKey && (await isAuthenticHead(head))) return;
    this.report(`The signed tree head for ${head.tree_size} entries is not this log's.`);
  }
}
