import { FreeSignError, messageOf, sha256Hex } from '@freesign/crypto';
import { dataOf, verifyChain, type AuditEvent, type ChainHead } from '@freesign/domain';
import { isOutage } from '../../platform/database/database.ts';
import type { StoredEvent } from '../../platform/events/event-store.ts';
import type { Storage } from '../../storage.ts';
import { LogAudit } from '../transparency/log-audit.ts';

/** The verifier's check of one envelope, with its signatures. The server does not hold the verifier, so it is passed in. */
type CheckEnvelope = (
  events: AuditEvent[],
  expected: { envelopeId: string },
) => Promise<{ state: string; detail: string }>;

const MAX_PROBLEMS = 100;

function chainProblem(
  { event, encrypted }: StoredEvent,
  head: ChainHead | undefined,
): string | undefined {
  const { reason } = verifyChain([event], null, head);
  if (reason) return `breaks the chain (${reason})`;
  if (dataOf(event).private_sha256 !== (encrypted && sha256Hex(encrypted)))
    return 'has another encrypted part than it was written with';
  return undefined;
}

/** Replays the whole store: every chain, every finalized envelope's signatures, the log, and the tables. It needs no key. */
export async function auditDeployment(
  { store, projector }: Storage,
  checkEnvelope: CheckEnvelope,
  onProgress: (count: number) => void,
): Promise<{ problems: string[]; summary: string }> {
  const [problems, heads] = [[] as string[], new Map<string, ChainHead>()];
  let [count, problemCount] = [0, 0];
  const report = (problem: string): unknown =>
    ++problemCount <= MAX_PROBLEMS && problems.push(problem);
  const log = new LogAudit(report);

  async function inspect(stored: StoredEvent): Promise<void> {
    const { envelope_id: stream, seq, event_hash: hash, event_type: type } = stored.event;
    const problem = chainProblem(stored, heads.get(stream));
    if (problem) report(`Event ${seq} of ${stream} ${problem}.`);
    heads.set(stream, { seq, hash });
    await log.see(stored.event);
    if (type !== 'envelope.finalized') return;
    const events = (await store.read(stream)).map(({ event }) => event);
    const { state, detail } = await checkEnvelope(events, { envelopeId: stream });
    if (state !== 'ok') report(`${stream}: ${detail}`);
  }

  const reportFailure = (error: unknown): [] => {
    if (isOutage(error)) throw error;
    report(`The replay stops after ${count} events: ${messageOf(error)}`);
    return [];
  };
  await projector.current().catch(reportFailure);
  const differences = await projector
    .compare(async ({ events }) => {
      for (const stored of events) await inspect(stored).then(() => count++);
      onProgress(count);
    })
    .catch(reportFailure);
  for (const { table, wrong, missing } of differences)
    report(
      `The table ${table} differs from the events (rows too many: ${wrong}; missing: ${missing}).`,
    );
  if (!count && !problemCount)
    throw new FreeSignError('events_missing', 'The event store is empty. Check the settings.');

  const checked = `Events: ${count}. Streams: ${heads.size}. Log entries: ${log.size}. Waiting for the log: ${log.waiting.size}`;
  return {
    problems,
    summary: problemCount
      ? `Problems: ${problemCount}. ${checked}.`
      : `${checked}. The tables agree with them.`,
  };
}
