import { messageOf, sha256Hex } from '@freesign/crypto';
import {
  dataOf,
  toDomainEvent,
  verifyChain,
  type AuditEvent,
  type ChainHead,
} from '@freesign/domain';
import { isOutage } from '../../platform/database/outage.ts';
import type { StoredEvent } from '../../platform/events/event-store.ts';
import type { Storage } from '../../platform/storage.ts';
import { LogAudit } from '../transparency/index.ts';
import { emptyStoreError, type OnProgress } from './whole-store.ts';

/**
 * The verifier's check of one envelope, with its signatures. The server does not hold the verifier,
 * so it is passed in.
 */
type CheckEnvelope = (
  events: AuditEvent[],
  expected: { envelopeId: string },
) => Promise<{ state: string; detail: string }>;

interface AuditResult {
  /** The first of them. The summary counts all. */
  problems: string[];
  summary: string;
}

const MAX_PROBLEMS = 100;

/**
 * Replays the whole store: every chain, every finalized envelope's signatures, the log, and the
 * tables. It needs no key. A stream that cannot be read is named, and the others are still checked.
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
  /** The last event so far of each stream. */
  private readonly heads = new Map<string, ChainHead>();
  /** The `seq` at which each stalled stream is held back. */
  private readonly stalledAt = new Map<string, number>();
  /** The streams in which the replay has met an event that it cannot read. */
  private readonly unreadable = new Set<string>();
  private readonly log = new LogAudit((problem) => this.report(problem), this.unreadable);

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
    for (const { table, wrong, missing } of differences) {
      const counts = `rows too many: ${wrong}; missing: ${missing}`;
      this.report(`The table ${table} differs from the events (${counts}).`);
    }
  }

  result(): AuditResult {
    if (this.eventCount === 0 && this.problemCount === 0) throw emptyStoreError();
    const checked =
      `Events: ${this.eventCount}. Streams: ${this.heads.size}. Log entries: ${this.log.size}. ` +
      `Waiting for the log: ${this.log.waiting.size}.`;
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
      this.giveUpOn(event, 'Its record is damaged, or a newer FreeSign wrote it.');
      return;
    }
    const problem = chainProblem(stored, before);
    if (problem) this.report(`Event ${seq} of ${stream} ${problem}.`);
    try {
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
    if (event.event_type !== 'envelope.finalized') return;
    const envelopeId = event.envelope_id;
    const stream = await this.storage.store.read(envelopeId);
    const events = stream.map((stored) => stored.event);
    const { state, detail } = await this.checkEnvelope(events, { envelopeId });
    if (state !== 'ok') this.report(`${envelopeId}: ${detail}`);
  }

  /** An event that was damaged after the tables took it has stalled nothing, and is named here. */
  private giveUpOn({ envelope_id: stream, seq }: AuditEvent, reason: string): void {
    this.unreadable.add(stream);
    const isNamedAlready = this.stalledAt.get(stream) === seq;
    if (!isNamedAlready) this.report(`Event ${seq} of ${stream} cannot be read: ${reason}`);
  }
}

function chainProblem(
  { event, encrypted }: StoredEvent,
  before: ChainHead | undefined,
): string | undefined {
  const { reason } = verifyChain([event], null, before);
  if (reason) return `breaks the chain (${reason})`;
  const encryptedSha256 = encrypted && sha256Hex(encrypted);
  if (dataOf(event).private_sha256 !== encryptedSha256) {
    return 'has another encrypted part than it was written with';
  }
  return undefined;
}
