import { appendLeaf, fromHex, toHex } from '@freesign/crypto';
import {
  leafOf,
  LOG_STREAM,
  logDecider,
  type AuditEvent,
  type LogEntry,
  type LogState,
} from '@freesign/domain';
import { Any, type EntityManager } from 'typeorm';
import { saveRows } from '../../platform/database/database.ts';
import type { Projection } from '../../platform/events/projection.ts';
import { entryFor, toLogEvent } from './log-events.ts';
import { BacklogRow, EntryRow, HeadRow, LogStateRow, NodeRow } from './log.entities.ts';
import { Log1797811200002 } from './log.migration.ts';

/**
 * The log, and what waits for it. An entry leaves the backlog in the transaction that moves the tip
 * past it, and never returns. That is what makes it enter exactly once.
 */
export const logProjection: Projection = {
  entities: [LogStateRow, BacklogRow, EntryRow, NodeRow, HeadRow],
  migrations: [Log1797811200002],
  async apply(manager, events) {
    const finalized = events.filter(({ event_type }) => event_type === 'envelope.finalized');
    const ofLog = events.filter(({ envelope_id }) => envelope_id === LOG_STREAM);
    await addToBacklog(manager, finalized);
    await moveTip(manager, ofLog);
  },
};

async function addToBacklog(manager: EntityManager, finalized: AuditEvent[]): Promise<void> {
  if (finalized.length === 0) return;
  const rows = finalized.map((event) => ({ ...entryFor(event), finalized_at: event.created_at }));
  // The events of a stalled envelope are applied late, perhaps after the append that holds it.
  const logged = await manager.getRepository(EntryRow).find({
    select: { envelope_id: true },
    where: { envelope_id: Any(rows.map(({ envelope_id }) => envelope_id)) },
  });
  const loggedIds = new Set(logged.map(({ envelope_id }) => envelope_id));
  const waiting = rows.filter(({ envelope_id }) => !loggedIds.has(envelope_id));
  await saveRows(manager, BacklogRow, waiting);
}

async function moveTip(manager: EntityManager, events: AuditEvent[]): Promise<void> {
  const last = events.at(-1);
  if (!last) return;
  const { tip } = await manager.getRepository(LogStateRow).findOneByOrFail({ id: 1 });
  const heads: HeadRow[] = [];
  let { state } = tip;
  for (const event of events.map(toLogEvent)) {
    if (event.type === 'log.appended') await addEntries(manager, state, event.data.entries);
    else heads.push({ tree_size: state.size, head: event.data.signed_tree_head });
    state = logDecider.evolve(state, event);
  }
  const head = { seq: last.seq, hash: last.event_hash };
  await saveRows(manager, HeadRow, heads);
  await saveRows(manager, LogStateRow, [{ id: 1, tip: { state, head } }]);
}

async function addEntries(
  manager: EntityManager,
  before: LogState,
  entries: LogEntry[],
): Promise<void> {
  const peaks = before.peaks.map(fromHex);
  const nodes = entries
    .flatMap((entry, i) => appendLeaf(peaks, before.size + i, leafOf(entry.final_pdf_sha256)))
    .map(([id, hash]) => ({ id, hash: toHex(hash) }));
  const rows = entries.map((entry, i) => ({ ...entry, id: before.size + i + 1 }));
  await saveRows(manager, NodeRow, nodes);
  await saveRows(manager, EntryRow, rows);
  await manager
    .getRepository(BacklogRow)
    .delete({ envelope_id: Any(entries.map(({ envelope_id }) => envelope_id)) });
}
