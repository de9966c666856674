import { canonicalJson } from '@freesign/crypto';
import {
  dataOf,
  KEYS_STREAM,
  LOG_STREAM,
  logDecider,
  toDomainEvent,
  type AuditEvent,
  type LogEntry,
  type LogEvent,
} from '@freesign/domain';
import { isAuthenticHead } from '@freesign/evidence';

const factsOf = (entry: Partial<LogEntry>): string =>
  `${entry.final_pdf_sha256} ${entry.verification_code}`;

/** Is shown every event in order, and holds the log against the documents that were finalized. */
export class LogAudit {
  /** Finalized, and not in the log so far. */
  readonly waiting = new Map<string, string>();
  private state = logDecider.initial;
  private keys: string[] = [];

  constructor(private readonly report: (problem: string) => void) {}

  get size(): number {
    return this.state.size;
  }

  async see(stored: AuditEvent): Promise<void> {
    if (stored.event_type === 'envelope.finalized')
      this.waiting.set(stored.envelope_id, factsOf(dataOf(stored)));
    if (stored.envelope_id === KEYS_STREAM) this.keys = dataOf(stored).log as string[];
    if (stored.envelope_id !== LOG_STREAM) return;
    const event = toDomainEvent<LogEvent>(stored);
    if (event.type === 'log.appended') this.checkAppend(event);
    else await this.checkHead(event);
    this.state = logDecider.evolve(this.state, event);
  }

  private checkAppend({
    at,
    data: { entries, head, peaks },
  }: LogEvent & { type: 'log.appended' }): void {
    entries.forEach((entry, i) => {
      if (this.waiting.get(entry.envelope_id) !== factsOf(entry))
        this.report(
          `Log entry ${this.size + i + 1} is a repeat, or is not what ${entry.envelope_id} finalized.`,
        );
      this.waiting.delete(entry.envelope_id);
    });
    if (this.state.unsigned)
      this.report(`The tree head for ${this.size} entries was never signed.`);
    const command = { type: 'append' as const, now: at, entries, logId: head.log_id };
    const [recomputed] = logDecider.decide({ ...this.state, unsigned: undefined }, command);
    if (canonicalJson(recomputed?.data ?? null) !== canonicalJson({ entries, head, peaks }))
      this.report(`The tree head for ${head.tree_size} entries does not follow from the entries.`);
  }

  private async checkHead({
    data: { signed_tree_head: head },
  }: LogEvent & { type: 'log.head_signed' }): Promise<void> {
    const isExpected =
      canonicalJson({ ...this.state.unsigned, signature: head.signature }) === canonicalJson(head);
    if (!isExpected || !this.keys.includes(head.log_id) || !(await isAuthenticHead(head)))
      this.report(`The signed tree head for ${head.tree_size} entries is not this log's.`);
  }
}
