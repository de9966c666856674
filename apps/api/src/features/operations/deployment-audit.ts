import { messageOf, sha256Hex } from '@freesign/crypto';
import {
  dataOf,
  erasedOn,
  PERSON_ERASED,
  stubOf,
  toDomainEvent,
  verifyChain,
  type AuditEvent,
  type ChainHead,
  type ServedEvent,
} from '@freesign/domain';
import { isOutage } from '../../platform/database/outage.ts';
import { servedEvent, type StoredEvent } from '../../platform/events/event-store.ts';
import type { Storage } from '../../platform/storage.ts';
import { LogAudit } from '../transparency/index.ts';
import { WitnessAudit } from '../witnessing/index.ts';
import { emptyStoreError, type OnProgress } from './whole-store.ts';

/**
 * The verifier's check of one envelope, with its signatures. The server does not hold the verifier,
 * so it is passed in.
 */
type CheckEnvelope = (
  events: ServedEvent[],
  expected: { envelopeId: string },
) => Promise<{ state: string; detail: string }>;

interface AuditResult {
  /** The first of them. The summary counts all. */
  problems: string[];
  summary: string;
}

const MAX_PROBLEMS = 100;

/**
 * Replays the whole store: every chain, every finalized envelope's signatures, the log, its
 * cosignatures, and the tables. A stream that cannot be read is named, and the others are still
 * checked.
 */
export async function auditDeployment(
  storage: Storage,
  checkEnvelope: CheckEnvelope,
  onProgress: OnProgress,
): Promise<AuditResult> {
  const audit = new DeploymentAudit(storage, checkEnvelope);
  await audit.attempt(() => audit.nameStalledStreams());
  await audit.attempt(() => audit.replay(onProgress));
  return audit.result();
}

class DeploymentAudit {
  private readonly problems: string[] = [];
  private problemCount = 0;
  private eventCount = 0;
  private erased = { count: 0, lastAt: '' };
  /** The last event so far of each stream. */
  private readonly heads = new Map<string, ChainHead>();
  /** The `seq` at which each stalled stream is held back. */
  private readonly stalledAt = new Map<string, number>();
  /** The streams in which the replay has met an event that it cannot read. */
  private readonly unreadable = new Set<string>();
  private readonly log = new LogAudit((problem) => this.report(problem), this.unreadable);
  private readonly witnesses = new WitnessAudit((problem) => this.report(problem), this.unreadable);

  constructor(
    private readonly storage: Storage,
    private readonly checkEnvelope: CheckEnvelope,
  ) {}

  /** A step that fails is a finding, unless the database is away: that says nothing of its data. */
  async attempt(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      if (isOutage(error)) throw error;
      this.report(`The replay stops after ${this.eventCount} events: ${messageOf(error)}`);
    }
  }

  async nameStalledStreams(): Promise<void> {
    const { projector } = this.storage;
    await projector.current();
    for (const { stream, from_seq, event_id, event_type, reason } of await projector.stalled()) {
      this.stalledAt.set(stream, from_seq);
      this.report(
        `${stream} is stalled at event ${from_seq} (${event_type}, ${event_id}): ${reason}`,
      );
    }
  }

  async replay(onProgress: OnProgress): Promise<void> {
    const differences = await this.storage.projector.compare(async ({ events }) => {
      for (const stored of events) {
        await this.inspect(stored);
        this.eventCount += 1;
      }
      onProgress(this.eventCount);
    });
    for (const alarm of this.witnesses.alarms) this.report(alarm);
    for (const { table, wrong, missing } of differences) {
      const counts = `rows too many: ${wrong}; missing: ${missing}`;
      this.report(`The table ${table} differs from the events (${counts}).`);
    }
  }

  result(): AuditResult {
    if (this.eventCount === 0 && this.problemCount === 0) throw emptyStoreError();
    const { count, lastAt } = this.erased;
    const erased = count > 0 ? ` Erased events: ${count}, the last ${erasedOn(lastAt)}.` : '';
    const checked =
      `Events: ${this.eventCount}. Streams: ${this.heads.size}. Log entries: ${this.log.size}. ` +
      `Waiting for the log: ${this.log.waiting.size}.${erased}`;
    const summary =
      this.problemCount > 0
        ? `Problems: ${this.problemCount}. ${checked}`
        : `${checked} The tables agree with them.`;
    return { problems: this.problems, summary };
  }

  private report(problem: string): void {
    this.problemCount += 1;
    if (this.problems.length < MAX_PROBLEMS) this.problems.push(problem);
  }

  private async inspect(stored: StoredEvent): Promise<void> {
    const { event } = stored;
    const { envelope_id: stream, seq } = event;
    if (this.unreadable.has(stream)) return;
    const before = this.heads.get(stream);
    this.heads.set(stream, { seq, hash: event.event_hash });
    if (stored.isDamaged) {
      const damaged = 'Its record is damaged, or a newer FreeSign wrote it.';
      this.giveUpOn(event, stored.fault?.message ?? damaged);
      return;
    }
    try {
      const problem = stored.erasedAt
        ? stubProblem(event, before)
        : (chainProblem(event, before) ?? (await this.encryptedPartProblem(stored)));
      if (problem) this.report(`Event ${seq} of ${stream} ${problem}.`);
      await this.checkContent(event);
    } catch (error) {
      if (isOutage(error)) throw error;
      this.giveUpOn(event, messageOf(error));
    }
  }

  private async checkContent(event: AuditEvent): Promise<void> {
    // Throws on data that this process cannot read, in whichever stream.
    toDomainEvent(event);
    await this.log.see(event);
    this.witnesses.see(event);
    if (event.event_type === PERSON_ERASED) await this.checkErasure(event);
    if (event.event_type !== 'envelope.finalized') return;
    const envelopeId = event.envelope_id;
    const events = await this.served(envelopeId);
    const { state, detail } = await this.checkEnvelope(events, { envelopeId });
    // `info` says that an erasure took the signatures.
    if (state !== 'ok' && state !== 'info') this.report(`${envelopeId}: ${detail}`);
  }

  /** A stub's hash cannot be recomputed, so it is held against the erasure that names it. */
  private async checkErasure(erasure: AuditEvent): Promise<void> {
    const { envelope_id: stream, created_at: at } = erasure;
    const { seqs } = dataOf(erasure);
    if (!Array.isArray(seqs) || seqs.length === 0) return;
    this.erased = { count: this.erased.count + seqs.length, lastAt: at };
    const { events } = verifyChain(await this.served(stream), null);
    const changed = events.find(({ seq, hash_ok }) => seqs.includes(seq) && !hash_ok);
    if (changed)
      this.report(`Event ${changed.seq} of ${stream} breaks the chain (unexplained_stub).`);
  }

  private async encryptedPartProblem({
    event,
    encrypted,
  }: StoredEvent): Promise<string | undefined> {
    if (dataOf(event).private_sha256 === (encrypted && sha256Hex(encrypted))) return undefined;
    if (encrypted === undefined) {
      // A part that names several people goes with any of them, while its event stays whole.
      const later = (await this.served(event.envelope_id)).slice(event.seq);
      if (later.some(({ event_type }) => event_type === PERSON_ERASED)) return undefined;
    }
    return 'has another encrypted part than it was written with';
  }

  private async served(stream: string): Promise<ServedEvent[]> {
    return (await this.storage.store.read(stream)).map(servedEvent);
  }

  /** An event that was damaged after the tables took it has stalled nothing, and is named here. */
  private giveUpOn({ envelope_id: stream, seq }: AuditEvent, reason: string): void {
    this.unreadable.add(stream);
    const isNamedAlready = this.stalledAt.get(stream) === seq;
    if (!isNamedAlready) this.report(`Event ${seq} of ${stream} cannot be read: ${reason}`);
  }
}

function chainProblem(event: AuditEvent, before: ChainHead | undefined): string | undefined {
  const { reason } = verifyChain([event], null, before);
  return reason ? `breaks the chain (${reason})` : undefined;
}

/** Only its place. The rest is checked when the replay reaches its erasure. */
function stubProblem(skeleton: AuditEvent, before: ChainHead | undefined): string | undefined {
  const [check] = verifyChain([stubOf(skeleton)], null, before).events;
  if (!check?.link_ok) return 'breaks the chain (broken_link)';
  return check.seq_ok ? undefined : 'breaks the chain (seq_gap)';
}
